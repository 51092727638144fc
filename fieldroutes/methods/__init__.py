"""The published methods and the exact solver. Private: the public API is `fieldroutes` itself."""
