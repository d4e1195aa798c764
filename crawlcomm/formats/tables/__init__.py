"""Edge lists and their kin."""
