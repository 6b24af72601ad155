"""Geometry, hydrostatics, modes and the theories of wave loads. Units are kN, t, m and s."""
