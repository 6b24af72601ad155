"""The ABS Guidance Notes on Springing Assessment (2017), sections 2 to 7."""
