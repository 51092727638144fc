"""The forms that say how to plan."""
