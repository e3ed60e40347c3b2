"""Correcting a rule-based diacritizer's output (Schlippe et al. 2008, section 4.1.4)."""
