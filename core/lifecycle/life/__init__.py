"""One simulated life."""
