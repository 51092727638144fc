"""The command line. Private: the public API is `fieldroutes` itself."""
