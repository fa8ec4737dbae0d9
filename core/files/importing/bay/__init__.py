"""The tables that describe a bay: components, parts and connections."""
