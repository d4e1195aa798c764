"""The root of the exception tree, which `core.errors` continues."""


class CrawlcommError(Exception):
    """Anything that crawlcomm refuses or cannot do. The command line exits with 1."""
