"""Romanian. Older fonts had a cedilla for the comma of ș and ț, and many texts still do."""

from smtdiac.text.latin import Latin

_CEDILLA, _COMMA = "\u0327", "\u0326"

ROMANIAN = Latin("ro", "Romanian", accented="ăâîșț", same_marks={_CEDILLA: _COMMA})
