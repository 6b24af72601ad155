"""Rainflow counting of stress histories, and the damage of the cycles."""
