"""The languages by their codes. Hebrew's script is `smtdiac.text.hebrew.HEBREW`, and so on."""

LANGUAGES = {"ar": "Arabic", "he": "Hebrew", "fr": "French", "ro": "Romanian"}
