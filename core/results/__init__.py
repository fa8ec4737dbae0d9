"""Tables, charts and report sections as plain data, for any medium to show."""
