"""The ``exact`` solver, and the CP-SAT model that ``search`` also uses."""
