"""Time series, and other plain columns of numbers."""
