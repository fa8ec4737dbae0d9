"""How each component really comes out: what must go first, and a collision-free path for each.

From the bottom up: ``sweep`` and ``scene`` hold the geometry, ``grid`` and ``routes`` move one box, ``order``
chooses what else to remove, and ``plan`` is the result. ``survey`` plans a whole bay.
"""
