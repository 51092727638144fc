"""File formats. A file is known by its contents, never by its name."""
