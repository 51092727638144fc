"""Naming files safely, and writing them whole."""
