"""Reads what people bring: case files, and the files that they name."""
