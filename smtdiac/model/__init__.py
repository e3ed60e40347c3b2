"""The model format, the recipes, training and the bundled model."""
