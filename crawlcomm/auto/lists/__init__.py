"""Find the list of a site's own that holds a page. docs/sites.md tells the method.

`search.py` runs its four steps:

1. Propose lists: `nearby.py` and `distant.py` pick pages to read, and the `kinds/` say which lists
   a page holds.
2. Check them: `Group.check` asks a few entries whether they agree.
3. Choose: `choosing.py`.
4. Read to the end: `Group.read_on`.

`survey/` uses the same steps to find all sections of a site. Every number is in `limits.py`.
"""
