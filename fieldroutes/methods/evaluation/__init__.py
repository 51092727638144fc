"""What all published methods work on: one day, its routes, and their score."""
