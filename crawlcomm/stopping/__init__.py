"""Rules that say when a community has stopped growing, one a file."""
