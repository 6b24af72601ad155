"""A result as a table and in words, for its repr, the terminal and the report."""
