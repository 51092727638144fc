"""The search: arrays in, arrays out. Private: the public API is `fieldroutes` itself."""
