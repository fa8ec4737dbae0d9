"""Drawing a Chart."""
