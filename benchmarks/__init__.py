"""Measurements against peers, a subject at a time: `python -m benchmarks.<name>`."""
