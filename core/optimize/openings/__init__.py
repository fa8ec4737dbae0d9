"""The opening itself: where it is best placed, what a larger one gains, and how small it may be."""
