"""Removal plans, shown."""
