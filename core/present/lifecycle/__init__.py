"""The lifecycle's results, shown."""
