"""The search of a large problem, by groups of neighbouring reps."""
