"""OpenStreetMap data as a network of streets. Private."""
