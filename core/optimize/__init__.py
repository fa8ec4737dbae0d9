"""Layout optimisation: one problem statement, three solvers, and studies."""
