"""The methods that build routes from nothing."""
