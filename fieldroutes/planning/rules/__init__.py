"""Who may visit where and when, the times of a route, and fair shares."""
