"""DNV Classification Note 34.2, PLUS: extended fatigue analysis of ship details. Clauses are those of June 2010."""

EDITION = "DNV Classification Note 34.2, June 2010"
