"""Survey a whole site for its sections, for `cover` and for the contents of a home page.

`seeds.py` picks a page that no section holds, `probing.py` finds the lists on it or around it,
`partition.py` chooses the sections among all lists, and `contents.py` runs the three.
"""
