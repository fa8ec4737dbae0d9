"""The project and its parts: immutable and validated."""
