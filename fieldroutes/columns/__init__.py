"""The columns of the two lists, each declared once."""
