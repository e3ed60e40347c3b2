"""Training the CRF."""

import logging

import numpy as np

from smtdiac._arrays import Array
from smtdiac.corpus.corpus import Corpus
from smtdiac.decoding.profile import Profile
from smtdiac.model.material import Material
from smtdiac.model.model import DEFAULT
from smtdiac.model.recipes import Parts
from smtdiac.tagging.crf import Crf
from smtdiac.tagging.crf_attributes import BareText, letter_attributes, parts_of_speech
from smtdiac.tagging.crf_training import Method, train_crf

_USUAL_PASSES = {"l2sgd": 4, "ap": 4, "lbfgs": 100}
_log = logging.getLogger(__name__)


def train(material: Material) -> tuple[Parts, dict[str, Profile]]:
    corpus, settings = material.corpus, material.settings
    words = corpus.spellings.take(corpus.tokens)
    text = BareText(words.symbols, words.starts, corpus.sentence_starts)
    parts: Parts = {}
    tags = None
    if material.tagger is not None:
        parts["parts_of_speech"] = material.tagger
        tags = parts_of_speech(Crf(material.tagger), text)

    _log.info("training a CRF on %s letters", f"{len(words.symbols):,}")
    passes = settings.passes or _USUAL_PASSES[settings.algorithm]
    parts["crf"] = train_crf(
        letter_attributes(text, settings.window, settings.word_features, tags),
        words.labels,
        len(corpus.script.labels),
        words.starts[_trusted_runs(corpus)],
        Method(settings.algorithm, passes, settings.least_count),
    )
    weights = {"Labels": [1.0], "Faults": [-15.0], "Transitions": [1.0]}
    own = {"window": float(settings.window), "words": float(settings.word_features)}
    # An averaged perceptron's weights grow with its passes, and no fixed distance suits them.
    reach = 1e3 if settings.algorithm == "ap" else 20.0
    beam = len(corpus.script.labels)
    return parts, {DEFAULT: Profile([weights], beam, threshold=1.5 * reach, margin=reach, settings=own)}


def _trusted_runs(corpus: Corpus) -> Array:
    """[run, first token and end]: the stretches of a sentence whose marks can be learnt from."""
    trusted = corpus.trusted[corpus.tokens]
    continues = np.concatenate(([False], trusted[1:] & trusted[:-1], [False]))
    continues[corpus.sentence_starts] = False
    return np.stack(
        (np.flatnonzero(trusted & ~continues[:-1]), np.flatnonzero(trusted & ~continues[1:]) + 1), 1
    )
