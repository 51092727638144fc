"""What really happened: a sheet of visits, or the reports of the page for the phone."""
