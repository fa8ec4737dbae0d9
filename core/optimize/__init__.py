"""Layout optimization: one problem statement, three solvers, and studies."""
