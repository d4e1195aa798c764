"""What the links read so far say about who belongs with whom. `auto` and its rule share it."""
