"""From one cell to a value in its unit."""
