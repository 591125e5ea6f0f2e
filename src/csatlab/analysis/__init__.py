"""A method's whole course on one data set."""
