"""Damage so far and remaining life from the strain gauges of a ship in service."""
