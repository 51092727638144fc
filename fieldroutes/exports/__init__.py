"""Sheets, maps and files. Private: the public API is `fieldroutes` itself."""
