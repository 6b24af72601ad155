"""The ways to send a message: within the process, over gRPC, or to Dask."""
