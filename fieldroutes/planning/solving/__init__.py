"""To the engine's arrays and back."""
