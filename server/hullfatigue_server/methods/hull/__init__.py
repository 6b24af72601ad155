"""A hull and its masses, in still water and in waves."""
