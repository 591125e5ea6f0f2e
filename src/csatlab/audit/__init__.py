"""Printed numbers against ours: bands and verdicts."""
