"""The closed classes of words that matter to case, without vowels."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


INNA_AND_SISTERS = _words("إن أن ان لأن لان لكن كأن ليت لعل بأن بان فإن فان وإن وأن")
KANA_AND_SISTERS = _words("كان ليس صار أصبح أضحى أمسى بات ظل زال مازال دام بقي")
NOUN_PREPOSITIONS = _words(
    "أثناء أمام إثر إزاء إبان بعد بعيد بين تجاه تحت جراء حسب حول حيال خارج خلال خلف داخل دون رغم ضد ضمن "
    "طوال طيلة عبر عقب عند فور فوق قبالة قبل قبيل قرب قرابة مثل مع مقابل نحو وراء وسط وفق"
)
# Nouns that govern the genitive of the noun they quantify or negate.
QUANTIFIERS = _words("كل بعض جميع معظم أغلب كافة أي أية عدة بضع بضعة كلا كلتا أحد إحدى نفس غير شبه سوى")
NEGATING_NOUNS = _words("غير شبه")  # after a noun they are its adjective
COMPARATIVES = _words("أكثر اكثر أقل اقل")
TENS = frozenset(
    stem + ending for stem in _words("عشر ثلاث أربع اربع خمس ست سبع ثمان تسع") for ending in ("ون", "ين")
)
TEN = _words("عشر عشرة")
FREE_PRONOUNS = _words("هو هي هما هم هن أنا نحن أنت أنتم")
RELATIVE_PRONOUNS = _words("الذي التي الذين اللذان اللذين اللتان اللتين اللاتي اللواتي")
