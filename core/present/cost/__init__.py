"""Maintenance cost, shown."""
