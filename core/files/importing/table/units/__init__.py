"""The unit of each column: all that a file mentions is gathered, and what is not applied is asked about."""
