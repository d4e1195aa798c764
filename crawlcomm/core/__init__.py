"""What every search stands on: the oracle interface, the meter, the frontier and the errors."""
