"""The default method: its evidence, its growth and its stop. docs/auto.md explains it."""
