"""Hahn, Johnson and Herrmann (2000): FIMIX-PLS."""
