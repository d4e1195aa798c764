"""From a URL to a reply."""
