"""The compiled ECM algorithm for a joint mixture of threshold sets and belief segments."""
