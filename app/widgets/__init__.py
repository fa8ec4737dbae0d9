"""The forms, tables, charts and run controls that every workspace is made of."""
