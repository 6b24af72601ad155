"""Writes a result for people and programs: on the terminal, as JSON, as a table file or as an HTML report."""
