"""From a table to shops."""
