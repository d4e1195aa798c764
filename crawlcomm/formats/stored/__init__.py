"""The files that crawlcomm writes to read back: indexes and recordings."""
