"""Searches: each joins an oracle, an agglomerator and a stopping rule."""
