"""Optimizations, studies and advice, shown."""
