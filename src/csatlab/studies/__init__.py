"""One package per paper: its design, exhibits and checks."""
