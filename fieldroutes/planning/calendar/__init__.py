"""The days of a plan, the visits that are due in them, and how those are spread."""
