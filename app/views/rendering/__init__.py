"""Solids to pixels, through OpenGL or in software."""
