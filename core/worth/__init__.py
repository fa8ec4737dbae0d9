"""What one layout of a bay is worth against another, by the cost method and over the aircraft's life."""
