"""Positions, labels and a still picture for a set of nodes. Plain data in, plain data out."""
