"""A reader for each kind of data file. All return a `Sheet`."""
