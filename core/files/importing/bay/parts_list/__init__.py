"""From the rows of a parts list to those of single boxes: levels, quantities, sizes, types."""
