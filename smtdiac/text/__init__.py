"""Scripts and their labels, lossless segmentation, marking conventions and encodings."""
