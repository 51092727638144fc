"""Files to shops and team. Private: the public API is `fieldroutes` itself."""
