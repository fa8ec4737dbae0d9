"""How each component really comes out: what must go first, and a collision-free path for each.

From the bottom up: ``route`` moves one box, ``ways`` remembers its answers, ``order`` chooses what else to
remove, ``plan`` is the result, and ``survey`` plans a whole bay and times it.
"""
