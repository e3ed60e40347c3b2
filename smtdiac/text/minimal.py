"""The fewest marks that leave one reading of a word: the problem of Nelken and Shieber 2005, section 5.

A form is one byte of mark bits for each letter. A reader takes a vowel without shadda to rule shadda out.
"""

from collections.abc import Iterator, Sequence


def fewest_marks(meant: bytes, present: bytes, usable: bytes, forms: Sequence[bytes], shadda: int) -> bytes:
    """The marks of `meant` to write on `usable` letters so that the fewest other `forms` fit.

    A word without known forms keeps all its marks, since the reader may not know it either.
    """
    if not forms:
        return meant
    if list(forms) == [meant]:
        return bytes(len(meant))
    marked = [(place, marks) for place, marks in enumerate(present) if marks]
    fitting = [form for form in forms if all(_fits(marks, form[place], shadda) for place, marks in marked)]
    if len(fitting) <= 1 and marked:
        return bytes(len(meant))
    rivals = [form for form in fitting if form != meant]

    # An exact set cover: for each set of rivals that can be ruled out, the cheapest marks that do it.
    cheapest = {0: (0, bytes(len(meant)))}
    for place, marks in _choices(meant, present, usable, shadda):
        ruled_out = sum(1 << n for n, form in enumerate(rivals) if not _fits(marks, form[place], shadda))
        if not ruled_out:
            continue
        price = (marks & ~present[place]).bit_count()
        for covered, (cost, chosen) in list(cheapest.items()):
            wider = covered | ruled_out
            if wider not in cheapest or cost + price < cheapest[wider][0]:
                cheapest[wider] = cost + price, chosen[:place] + bytes([marks]) + chosen[place + 1 :]
    return cheapest[max(cheapest)][1]


def _fits(written: int, actual: int, shadda: int) -> bool:
    return written in (0, actual) or written == shadda == actual & shadda


def _choices(meant: bytes, present: bytes, usable: bytes, shadda: int) -> Iterator[tuple[int, int]]:
    for place, marks in enumerate(meant):
        if usable[place] and marks != present[place]:
            if marks & shadda and not present[place]:
                yield place, shadda
            yield place, marks
