"""The methods that go on improving the routes that they have built."""
