"""Compiled shortest paths on any directed graph; knows no streets. Private."""
