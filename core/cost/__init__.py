"""Direct maintenance cost, by comparing each system with that of an aircraft in service (Brink and Rieck)."""
