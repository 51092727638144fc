"""Short, fair routes for field reps."""
