"""Lifecycle cost and benefit of prognostics, after Hölzel, Schilling and Gollnick (DLR)."""
