"""French. The ligatures œ and æ are letters, and are not restored."""

from smtdiac.text.latin import Latin

FRENCH = Latin("fr", "French", accented="àâçéèêëîïôùûüÿ")
