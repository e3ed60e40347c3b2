"""File formats. Each cuts a file into the text to mark and the rest, which is kept byte for byte."""
