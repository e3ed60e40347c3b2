"""Models and lattices in the formats that other tools read."""
