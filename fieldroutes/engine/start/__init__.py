"""Which rep has which job before the search begins."""
