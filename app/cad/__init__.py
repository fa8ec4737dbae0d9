"""Importing from CAD and exporting to it, in the window."""
