"""One module for each proto file with a service, named like it. Its HANDLERS map RPC names to functions."""
