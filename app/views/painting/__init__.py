"""A whole picture of a scene: the solids, and all that is flat behind and in front of them."""
