"""The Territories page in its parts, and what Plan and Re-plan say of the territories."""
