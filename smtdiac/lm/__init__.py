"""Language models: how they are estimated, stored and exchanged."""
