"""From a sheet to typed rows: its header, its columns and what stands in the way."""
