"""Find the community around one web page or graph node, with as few queries as possible."""

__version__ = "0.1.0"
