"""Methods that grow a community, one a file."""
