"""Estimators. They know arrays and frames, and nothing of files, config or papers."""
