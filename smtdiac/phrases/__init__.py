"""The lexicon and the phrase tables."""
