"""Whether a mechanic can reach, see and lift each component.

From the bottom up: ``poses`` moves the stick figure, ``limits`` proves what no pose can do, ``clearing``
finds what must come out for the arm, ``search`` gives a face its verdict, and ``survey`` does so for a bay.
``replacement`` joins that with the removal plans and ``lifting``.
"""
