"""The structure of words: affixes, cores and endings."""
