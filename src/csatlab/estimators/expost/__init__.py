"""Ex post analysis: who is in the segments."""
