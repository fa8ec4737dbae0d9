"""Score against planned repair time: the solvers are steered cheaply, and the removal planner judges."""
