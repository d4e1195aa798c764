"""The version of crawlcomm."""

__version__ = "0.4.0"
