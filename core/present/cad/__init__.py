"""Tables and sentences about imports from CAD and exports to it."""
