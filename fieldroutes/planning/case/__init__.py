"""The inputs made valid: shops, shifts and places."""
