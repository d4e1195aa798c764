"""The default method where nodes are whole sites. docs/webs.md describes the same steps.

`survey.py` repeats them until no new member turns up:

1. `graph.py` puts every cited address down to its site.
2. `platforms.py` sets aside the platforms, and the strangers that lead nowhere.
3. `neighborhood.py` splits the rest into groups, and takes the start's.
4. `reading.py` chooses the sites to read next.

`verdict.py` then says how far the answer can be trusted. The numbers are in `limits.py`.
"""
