"""Giving a layout back as STEP, CPACS or GLB."""
