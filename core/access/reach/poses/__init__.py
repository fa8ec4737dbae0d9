"""Poses that put the hand on a spot: ``starts`` guesses them, ``settling`` bends them to the ``rules``.

Vectors have x, y and z first and the many poses last. Only +, −, ×, ÷ and square roots are used, one element
at a time: they round alike on every machine, which BLAS, LAPACK and the trigonometric functions do not.
"""
