"""What the route sheets say, whatever their format."""
