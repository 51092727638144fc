"""Small pieces that any page may use."""
