"""The most frequent form of each word, and the two hidden Markov models of Hadj Ameur et al. 2015:
one of words, and one of letters for the words that training never saw.
"""

from dataclasses import replace

from smtdiac import _core
from smtdiac.decoding.engine import Assembly
from smtdiac.decoding.profile import Profile
from smtdiac.model.recipes import Parts

_UNSEEN_BELOW = 0.5


def assemble(parts: Parts, alphabet: _core.Alphabet, profile: Profile) -> Assembly:
    lexicon = _core.Lexicon(parts["lexicon"], alphabet)
    forms = _core.LexiconForms(alphabet, lexicon, smoothing=0, score_stems=False)
    edges = _core.WordEdges(alphabet, None, [forms], None, _UNSEEN_BELOW * has_letter_model(parts))
    features = [_core.WordModel(parts["word_model"], of_classes=False)]
    names = ["Unmarked", "Respelled", "Form", "WordModel", "UnknownWords"]
    return with_letter_model(Assembly(lexicon, [edges], features, names), parts, alphabet)


def has_letter_model(parts: Parts) -> bool:
    return "character_model" in parts


def with_letter_model(words: Assembly, parts: Parts, alphabet: _core.Alphabet) -> Assembly:
    """Adds edges for the letters of the words that `words` leaves open. Its first feature is WordModel."""
    if not has_letter_model(parts):
        return words
    names = [*words.names, "Faults", "CharacterModel"]
    first_feature = names.index("WordModel")
    names[first_feature:first_feature] = ["CharacterPhrase", "CharacterPhraseCount"]
    letters = [_core.SpellingFaults(alphabet), _core.SpelledWordModel(parts["character_model"])]
    return replace(
        words,
        sources=[*words.sources, _core.CharacterPhrases(parts["character_phrases"], alphabet)],
        features=[*words.features, *letters],
        names=names,
    )
