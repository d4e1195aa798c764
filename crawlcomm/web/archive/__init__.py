"""Pages from WARC and WACZ files and from folders, and WARC files from pages."""
