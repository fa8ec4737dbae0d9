"""Forms and editors, made from field declarations."""
