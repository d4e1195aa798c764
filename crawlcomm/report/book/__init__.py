"""The members' content as one book: in a Markdown document, or in a folder of files."""
