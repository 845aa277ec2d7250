"""From data to answers: fits, intervals, trend, comparison and release timing."""
