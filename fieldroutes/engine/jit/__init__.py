"""All that the project knows of numba."""
