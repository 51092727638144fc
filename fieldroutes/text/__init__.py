"""Values as people type them: numbers, times, dates, weekdays, opening hours and positions."""
