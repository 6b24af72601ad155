"""Scatter diagrams: a matrix of Hs by period, one row a class, or a list of sea states."""
