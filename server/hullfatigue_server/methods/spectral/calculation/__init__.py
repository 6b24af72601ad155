"""Spectral fatigue on plain values. Nothing here reads a request or writes a response."""
