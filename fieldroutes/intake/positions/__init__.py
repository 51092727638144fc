"""A list's coordinates as latitudes and longitudes, with the doubtful ones pointed out."""
