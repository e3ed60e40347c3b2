"""Models that give each letter a label: the letter tagger and the context network."""
