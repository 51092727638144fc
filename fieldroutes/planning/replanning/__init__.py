"""What a plan takes over from the previous one, and how the two differ."""
