"""Columns of numbers in binary files, with one module for each format and its library."""
