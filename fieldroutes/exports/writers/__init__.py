"""The formats that need one module each."""
