"""Packs maintenance tasks into ground times at least cost, period by period, for a fleet."""
