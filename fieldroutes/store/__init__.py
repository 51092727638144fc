"""Projects on disk. Private: the public API is `fieldroutes` itself."""
