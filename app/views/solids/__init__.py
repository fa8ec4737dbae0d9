"""A scene as batches of triangles and lines, which is all that a renderer knows."""
