"""The main window: its frame, menus, outline, status bar and files."""
