"""A ship's offsets, masses and girder."""
