"""Reading and writing: the project file, table import and table export."""
