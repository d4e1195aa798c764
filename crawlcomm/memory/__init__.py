"""Oracles over graphs that are already in memory."""
