"""`find(whole=True)`: every page under the start's address, in the site's own order."""
