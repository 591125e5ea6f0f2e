"""Al-Nasser (2003): generalised maximum entropy against PLS."""
