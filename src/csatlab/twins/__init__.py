"""Synthetic surveys: populations with known segments, and twins of data that are not public."""
