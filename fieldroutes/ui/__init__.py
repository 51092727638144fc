"""The dashboard. Private: the public API is `fieldroutes` itself."""
