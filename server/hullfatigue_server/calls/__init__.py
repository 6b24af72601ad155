"""One call: reading its request with checks, and collecting its notices, trace and results."""
