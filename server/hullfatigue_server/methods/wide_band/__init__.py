"""The wide-band estimators side by side, and their check by simulation."""
