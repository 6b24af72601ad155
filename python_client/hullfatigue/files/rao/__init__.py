"""Transfer functions from tables, solvers' output and NumPy archives."""
