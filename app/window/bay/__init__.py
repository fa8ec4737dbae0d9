"""The tree of the bay, and the commands that act on it."""
