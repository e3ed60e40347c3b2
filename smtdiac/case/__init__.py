"""The case of nominals in dependency trees (Habash, Gabbard, Rambow, Kulick and Marcus 2007)."""
