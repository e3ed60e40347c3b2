"""The systems of Schlippe et al. 2008: phrases of words, of characters, or of both in one lattice."""

from smtdiac import _core
from smtdiac.decoding.engine import Assembly
from smtdiac.decoding.profile import Profile
from smtdiac.model.recipes import Parts


def assemble(parts: Parts, alphabet: _core.Alphabet, profile: Profile) -> Assembly:
    lexicon = None
    sources: list[_core.EdgeSource] = []
    features: list[_core.Feature] = []
    source_names, feature_names = [], []
    if "lexicon" in parts:
        lexicon = _core.Lexicon(parts["lexicon"], alphabet)
        forms = _core.LexiconForms(alphabet, lexicon, smoothing=0, score_stems=False)
        sources.append(_core.WordEdges(alphabet, None, [forms], None, profile.settings["open_below"]))
        sources.append(_core.WordPhrases(parts["word_phrases"], alphabet, lexicon))
        source_names += ["Unmarked", "Respelled", "Form", "WordPhrase", "WordPhraseCount"]
        features.append(_core.WordModel(parts["word_model"], of_classes=False))
        feature_names += ["WordModel", "UnknownWords"]
    if "character_phrases" in parts:
        sources.append(_core.CharacterPhrases(parts["character_phrases"], alphabet))
        source_names += ["CharacterPhrase", "CharacterPhraseCount"]
        features += [_core.SpellingFaults(alphabet), _core.CharacterModel(parts["character_model"])]
        feature_names += ["Faults", "CharacterModel"]
    return Assembly(lexicon, sources, features, source_names + feature_names)
