"""The calculation engine and its gRPC service. Programs use it through `hullfatigue`; nothing here is public."""
