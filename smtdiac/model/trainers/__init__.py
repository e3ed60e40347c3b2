"""How the parts of each recipe are learnt."""
