"""Pages as a browser finishes them."""
