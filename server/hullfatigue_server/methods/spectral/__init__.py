"""Damage from transfer functions and sea states."""
