"""A text and a rule-based system's output for it, on their way through a post-editor."""

from smtdiac._marking import Choices, Passage
from smtdiac.decoding.engine import Engine
from smtdiac.decoding.postediting.alignment import Guided, guided
from smtdiac.errors import InputError
from smtdiac.model.model import Model
from smtdiac.text import weave
from smtdiac.text.buckwalter import from_buckwalter, to_buckwalter


def check_is_post_editor(model: Model) -> None:
    if model.system != "postedit":
        raise InputError(
            f"{model.name}: a '{model.system}' model is no post-editor. Use train --system postedit"
        )


def bare(rule_output: str, engine: Engine, choices: Choices) -> str:
    """What stands in for a source that was not given."""
    if choices.buckwalter:
        return rule_output.translate(str.maketrans("", "", to_buckwalter(engine.script.marks)))
    return weave.strip(rule_output, engine.script)


def postedited(source: str, rule_output: str, engine: Engine, choices: Choices) -> tuple[str, Guided]:
    """The source with marks, and how the rule output lay beside it."""
    passage = Passage(source, engine, choices)
    rule_output = from_buckwalter(rule_output) if choices.buckwalter else rule_output
    passage.segments = aligned = guided(passage.segments, rule_output, engine.script)
    return passage.written(passage.decode()), aligned
