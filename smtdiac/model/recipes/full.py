"""The full system: word edges from the lexicon, new endings and the letter tagger, scored by the context
network and by n-gram models of words and of word classes. A profile leaves out what it has no weights for.
"""

from smtdiac import _core
from smtdiac.decoding.engine import Assembly
from smtdiac.decoding.profile import Profile
from smtdiac.model.recipes import Parts
from smtdiac.text.arabic import ARABIC


def assemble(parts: Parts, alphabet: _core.Alphabet, profile: Profile) -> Assembly:
    used, settings = profile.weights[0], profile.settings
    lexicon, stemmer = _core.Lexicon(parts["lexicon"], alphabet), _core.Stemmer(parts["stemmer"])
    word_parts: list[_core.WordPart] = [
        _core.LexiconForms(alphabet, lexicon, settings["smoothing"], score_stems=True)
    ]
    names = ["Unmarked", "Respelled", "Classical", "Modern", "ModelLabelled"]
    if "Tagger" in used:
        relatives = _core.Relatives(parts["tagger"], alphabet, lexicon, stemmer)
        beam = int(settings["tagger_beam"])
        word_parts.append(
            _core.LetterTagger(parts["tagger"], alphabet, relatives, settings["rare_below"], beam)
        )
        names += ["Tagger", "Tagged"]
    if "NewEnding" in used:
        word_parts.append(_core.NewEndings(parts["endings"], alphabet, stemmer, settings["complete_above"]))
        names += ["NewEnding"]
    if "ForeignName" in used:
        word_parts.append(_core.ForeignNames(lexicon, stemmer, ARABIC.labels.index("\u0652")))
        names += ["ForeignName"]
    if "ClassPrior" in used:
        word_parts.append(_core.WordClasses(parts["classes"], stemmer))
        names += ["ClassPrior"]
    network = None
    if "Network" in used:
        network = _core.ContextNetwork(parts["network"], alphabet)
        names += ["Network"]
    features = []
    for name, part in (("ClassModel", "class_model"), ("ModernClassModel", "modern_class_model")):
        if name in used:
            features.append(_core.WordModel(parts[part], of_classes=True))
            names += [name]
    if "WordModel" in used:
        features.append(_core.WordModel(parts["word_model"], of_classes=False))
        names += ["WordModel", "UnknownWords"]
    return Assembly(
        lexicon, [_core.WordEdges(alphabet, stemmer, word_parts, network, open_below=0)], features, names
    )
