"""The scores, shown."""
