"""Whole sites as nodes: where each one ends, and which of its pages are read."""
