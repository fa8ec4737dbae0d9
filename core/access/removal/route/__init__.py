"""Moving one box out past the others, exactly, in whole numbers.

``boxes``, ``sweep`` and ``scene`` hold the geometry, ``mover`` tests a move, ``room`` keeps what is known of
where the box can be, ``search`` finds a route or proves a dead end, and ``fewest_moves`` shortens a route.
"""
