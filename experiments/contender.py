"""Times one diacritizer in a process of its own, for the benchmark: contender.py SYSTEM SHORT_TEXT TEXT...

It needs nothing but that system, so the peers can live in another environment.
"""

import importlib
import json
import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path

Mark = Callable[[str], str]
_FIRST_SENTENCE = "ذهب الولد إلى المدرسة"


def load(system: str) -> Mark:
    family, *flags = system.split()
    mark: Mark
    if family == "smtdiac":
        model = next((flag for flag in flags if flag != "--fast"), None)
        diacritizer = importlib.import_module("smtdiac").Diacritizer.load(model)
        return lambda text: str(diacritizer.diacritize(text, fast="--fast" in flags))
    if family == "text2tashkeel":
        mark = importlib.import_module("text2tashkeel").Diacritizer(flags[0]).diacritize
    elif family == "dengjen":
        mark = importlib.import_module("dengjen_tashkeel_py").tashkeel
    else:
        mark = importlib.import_module("mishkal.tashkeel").TashkeelClass().tashkeel
    # The peers take one line at a time.
    return lambda text: "\n".join(mark(line).replace("\n", " ") for line in text.split("\n"))


def main(system: str, short: str, *texts: str) -> None:
    mark = load(system)
    mark(_FIRST_SENTENCE)
    result: dict[str, object] = {"first_answer": time.time()}

    # First, so that a cache of words is no warmer than in a process that only ever gets short sentences.
    sentences = Path(short).read_text("utf-8").splitlines()
    start = time.perf_counter()
    for sentence in sentences:
        mark(sentence)
    result["sentence_seconds"] = (time.perf_counter() - start) / len(sentences)

    seconds, outputs = [], []
    for path in texts:
        text = Path(path).read_text("utf-8").removesuffix("\n")
        start = time.perf_counter()
        outputs.append(mark(text))
        seconds.append(time.perf_counter() - start)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
    print("\n" + json.dumps(result | {"seconds": seconds, "outputs": outputs, "megabytes": megabytes}))


if __name__ == "__main__":
    main(*sys.argv[1:])
