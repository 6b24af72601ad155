"""Physics that belongs to no rule book."""
