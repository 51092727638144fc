"""Changes made to a plan by hand."""
