"""Routes made into a plan: times, reasons, figures and the independent checker."""
