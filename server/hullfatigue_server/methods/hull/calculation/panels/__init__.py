"""Three-dimensional panel theory, with the Green function of Capytaine."""
