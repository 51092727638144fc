"""Uploading, correcting and locating the two lists."""
