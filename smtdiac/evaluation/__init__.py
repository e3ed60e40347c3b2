"""Error rates, their intervals, and the analysis of errors."""
