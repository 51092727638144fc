"""Which of a table's headers is which of our columns, and what the cells under it hold."""
