"""The exact solver: set partitioning for short routes, cutting planes for long ones."""
