"""Files that list nodes: true communities and starts."""
