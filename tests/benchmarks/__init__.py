"""Speed and memory. Run one from the folder ``tests``, as ``python -m benchmarks.removal``."""
