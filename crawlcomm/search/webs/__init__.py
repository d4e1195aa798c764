"""`find` and `cover` where nodes are whole sites. The method itself is `auto/webs/`."""
