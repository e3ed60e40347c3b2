"""Marked text from many sources, as integer arrays in one convention."""
