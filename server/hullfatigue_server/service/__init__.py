"""Serves the methods and rules: over gRPC, or within the process."""
