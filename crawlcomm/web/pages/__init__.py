"""From a reply to its links."""
