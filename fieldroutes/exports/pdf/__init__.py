"""Route sheets to print."""
