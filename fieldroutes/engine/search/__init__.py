"""The Python side of a search that is small enough for one matrix."""
