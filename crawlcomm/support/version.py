"""The version of crawlcomm."""

__version__ = "0.2.0"
