// What both forms of the page share. No figure is computed in any of the page's scripts.
export const PAUSE = 150; // ms after a key
const POLL = 700; // ms between looks at the project's files
const MOST_CONDITIONS = 8;
const NO_ANSWER = "The server gives no answer.";

export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...contents) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...contents);
  return made;
}

// Rebuilds a part only when its data has changed, so that the focus stays where it is.
export function fill(parent, items, make) {
  const data = JSON.stringify(items);
  if (parent.filledWith === data) return;
  parent.filledWith = data;
  parent.replaceChildren(...items.map(make));
}

// Shows a notice with a list of sentences, or hides it if there are none.
export function showList(notice, sentences) {
  notice.hidden = !sentences.length;
  fill(notice.querySelector("ul") ?? notice, sentences, (text) => element("li", {}, text));
}

// Sets a live region's text only if it is new, so that a screen reader does not repeat it.
export function setText(place, text) {
  if (place.textContent !== text) place.textContent = text;
}

export function showMistakes(form, mistakes) {
  for (const place of form.querySelectorAll(".mistake[data-field]")) {
    const mistake = mistakes[place.dataset.field] ?? "";
    setText(place, mistake);
    for (const input of form.querySelectorAll(`[aria-describedby~=${place.id}]`)) {
      input.setAttribute("aria-invalid", Boolean(mistake));
    }
  }
  if (mistakes.k || mistakes.preload) form.querySelector(".own").open = true;
}

// Adds a row for a customer's own lubricant and K, and returns it.
function addCondition(form) {
  const rows = form.querySelector(".conditions");
  const row = rows.appendChild(rows.firstElementChild.cloneNode(true));
  for (const input of row.querySelectorAll("input")) input.value = "";
  showOwn(form);
  return row;
}

// Says in its heading what the folded part holds, so that no setting is hidden.
function showOwn(form) {
  const given = [...form.querySelectorAll(".own input")].map((input) => input.value.trim()).filter(Boolean);
  setText(form.querySelector(".own-values"), given.length ? `: ${given.join(", ")}` : "");
  form.querySelector(".add-condition").hidden = form.querySelector(".conditions").children.length >= MOST_CONDITIONS;
}

export function startOptions(form) {
  form.querySelector(".own").addEventListener("input", () => showOwn(form));
  form.querySelector(".add-condition").addEventListener("click", () => addCondition(form).querySelector("input").focus());
}

// Gives each of a form's texts and choices its value in the query, or none.
export function setOptions(form, query) {
  for (const row of [...form.querySelector(".conditions").children].slice(1)) row.remove();
  query.getAll("k_name").slice(1).forEach(() => addCondition(form));
  const inputs = [...form.querySelectorAll("input[type=text], textarea, select")];
  for (const input of inputs) {
    const row = inputs.filter((each) => each.name === input.name).indexOf(input);
    const value = query.getAll(input.name)[row] ?? "";
    // An unknown choice is kept, so that the server can say what is wrong with it.
    if (input.options && ![...input.options].some((each) => each.value === value)) input.add(new Option(value));
    input.value = value;
  }
  showOwn(form);
}

// Saves a file without leaving the page, so that one download cancels no other. `place` tells of a failure.
export async function download(address, options, place) {
  setText(place, "");
  let reason = NO_ANSWER;
  try {
    const reply = await fetch(address, options);
    if (reply.ok) {
      const [, name] = reply.headers.get("Content-Disposition").match(/filename="?([^";]+)/);
      const link = element("a", {href: URL.createObjectURL(await reply.blob()), download: name});
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60000);
      return;
    }
    if (reply.headers.get("Content-Type")?.startsWith("text/plain")) reason = await reply.text();
  } catch {
    // The reason stays that there is no answer.
  }
  setText(place, `The download failed. ${reason.trim()} Nothing that you typed is lost.`);
}

// Keeps a form's answer up to date: soon after each change, and as the project's files change.
// `send` fetches the answer, `show` displays it, `fail` is told why there is none, and `withdraw`
// takes the figures and the downloads away. `settled` runs once typing has paused. The result is the function to
// call when a script has changed the form.
export function follow(form, {send, show, fail, withdraw, settled}) {
  let timer;
  let asked = 0;
  let shown = "";

  async function ask() {
    const mine = ++asked;
    const start = performance.now();
    if (!form.closest("[hidden]")) {
      const [ok, text] = await answerTo(send);
      if (mine !== asked) return;
      if (!ok) fail(text);
      else if (text !== shown) show(JSON.parse(text));
      shown = ok ? text : "";
    }
    // A long order takes the server longer, so it is asked less often.
    timer = setTimeout(ask, Math.max(POLL, 10 * Math.min(performance.now() - start, 1000)));
  }

  // Until the answer comes, what is shown would be for what was typed before.
  function changed() {
    asked++;
    shown = "";
    withdraw();
    clearTimeout(timer);
    timer = setTimeout(() => {
      settled?.();
      ask();
    }, PAUSE);
  }

  form.addEventListener("input", changed);
  form.addEventListener("submit", (event) => event.preventDefault());
  ask();
  return changed;
}

// Returns whether the server answered, and its answer or the reason for which it gave none.
export async function answerTo(send) {
  try {
    const reply = await send(AbortSignal.timeout(20000));
    const text = await reply.text();
    const explained = reply.headers.get("Content-Type")?.startsWith("text/plain");
    return [reply.ok, reply.ok || explained ? text.trimEnd() : NO_ANSWER];
  } catch {
    return [false, NO_ANSWER];
  }
}
