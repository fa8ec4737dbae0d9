"""Taking a bay from CAD or CPACS, and giving the layout back."""
