"""Version 1 of the contract. Generated from proto/ by tools/generate_stubs.py."""
