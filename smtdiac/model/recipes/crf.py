"""The CRF of Schlippe et al. 2008, section 4.2: edges for each letter's labels, and their transitions."""

from smtdiac import _core
from smtdiac._arrays import Arrays
from smtdiac.decoding.engine import Assembly
from smtdiac.decoding.profile import Profile
from smtdiac.model.recipes import Parts
from smtdiac.tagging.crf import Crf
from smtdiac.tagging.crf_attributes import MAX_WINDOW, BareText, letter_attributes, parts_of_speech
from smtdiac.text.segment import Segments


def assemble(parts: Parts, alphabet: _core.Alphabet, profile: Profile) -> Assembly:
    crf, window, words = Crf(parts["crf"]), int(profile.settings["window"]), bool(profile.settings["words"])
    tagger = Crf(parts["parts_of_speech"]) if "parts_of_speech" in parts else None
    if not 0 <= window <= MAX_WINDOW:
        raise ValueError("the window is out of range")

    def annotate(segments: Segments) -> Arrays:
        text = BareText(segments.symbols, segments.token_starts, segments.sentence_starts)
        tags = parts_of_speech(tagger, text) if tagger else None
        scores = crf.scores(letter_attributes(text, window, words, tags), len(text.symbols))
        return {"letter_scores": scores - scores.max(axis=1, keepdims=True)}

    # The search counts on features that never raise a score. A shift changes every path alike.
    transitions = _core.LabelTransitions({"transitions": crf.transitions - crf.transitions.max()}, alphabet)
    features = [_core.SpellingFaults(alphabet), transitions]
    return Assembly(
        None, [_core.LetterEdges(alphabet)], features, ["Labels", "Faults", "Transitions"], annotate
    )
