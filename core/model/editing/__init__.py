"""Changes that keep a project consistent, and where to put things. Each returns a new value."""
