// The form for an order. It keeps what a person has typed, corrected and checked, and asks the server.
import {focusOn, showItems} from "./order-items.js";
import {replaceOrder, startOrderText} from "./order-text.js";
import {addCondition, byId, download, element, follow, setText, showList, showMistakes, showOwn} from "./shared.js";

const form = byId("order");
const pasted = byId("order-text");
const checked = byId("checked");
const downloads = [...document.querySelectorAll("#order-view button[data-format]")];
const ADDED = "added-";
let corrections = {}; // by the key that the server gives an item for its words
let keys = []; // of the items in the text, as last answered
let answered = null; // the server's answer to the form as it stands, else null
let wanted = null; // while a correction is being read, the formats that have been asked for
let nextFocus = null;
let changed;

function fields() {
  const given = new URLSearchParams(new FormData(form));
  given.set("corrections", JSON.stringify(corrections));
  if (checked.checked) given.set("checked", "1");
  return given;
}

// This tab keeps the order across a reload. The server keeps nothing.
function keep() {
  try {
    sessionStorage.order = fields();
  } catch {
    // The browser allows no storage.
  }
}

function restore() {
  let kept;
  try {
    kept = new URLSearchParams(sessionStorage.order);
  } catch {
    return;
  }
  if (!location.search) kept.getAll("k_name").slice(1).forEach(addCondition);
  for (const name of new Set(kept.keys())) {
    form.querySelectorAll(`[name=${name}]`).forEach((input, row) => input.value = kept.getAll(name)[row] ?? "");
  }
  corrections = JSON.parse(kept.get("corrections") ?? "{}");
  checked.checked = kept.has("checked");
}

function correct(key, name, value, {focus} = {}) {
  const correction = corrections[key] ??= {};
  if (value) correction[name] = value;
  else delete correction[name];
  if (key.startsWith(ADDED) && correction.removed) delete corrections[key];
  setText(byId("lapsed"), "");
  nextFocus = focus ? [key, focus] : null;
  const offered = downloads.filter((button) => !button.disabled);
  const waiting = new Set(wanted);
  changed();
  // The click that ends a correction may be on a download, which then waits for the answer.
  for (const button of offered) button.disabled = false;
  wanted = waiting;
}

// A correction lapses with its item's words. An added item does once none of the others is left.
function dropLapsed(items) {
  const now = items.map((item) => item.key).filter((key) => !key.startsWith(ADDED));
  const isAnotherOrder = keys.length && !now.some((key) => keys.includes(key));
  const lapsed = Object.keys(corrections).filter((key) => key.startsWith(ADDED) ? isAnotherOrder : !now.includes(key));
  keys = now;
  const wereSet = lapsed.filter((key) => Object.keys(corrections[key]).length);
  for (const key of lapsed) delete corrections[key];
  if (wereSet.length) setText(byId("lapsed"), "The text has changed, so what you had set for it no longer holds.");
  return lapsed.some((key) => key.startsWith(ADDED));
}

function offerButtons(answer) {
  answered = answer;
  for (const button of downloads) button.disabled = !answer?.formats.includes(button.dataset.format);
  for (const format of wanted ?? []) if (answer?.formats.includes(format)) downloadSchedule(format);
  wanted = null;
  byId("copy").disabled = !answer?.reply;
  byId("order-result").classList.toggle("stale", !answer);
  setText(byId("copied"), "");
}

function showStatus(text, look) {
  setText(byId("order-status"), text);
  byId("order-status").className = `notice ${look}`;
}

function whyNoItems(answer) {
  if (Object.keys(answer.mistakes).length) return "The items show once the marked field is put right.";
  if (!pasted.value.trim()) return "Paste or open an order to see each item's torque.";
  if (answer.broken.length) return "There may be no torque until that file is mended.";
  return "No item was found. An item has a size and an alloy, as in 1/2-13 x 2 Nitronic 60.";
}

function show(answer) {
  const isRead = answer.status || !(Object.keys(answer.mistakes).length || answer.broken.length);
  if (isRead && dropLapsed(answer.items)) return changed();
  keep();
  showMistakes(form, answer.mistakes);
  showList(byId("order-broken"), answer.broken);
  showList(byId("order-doubts"), answer.doubts);
  showList(byId("unread"), answer.unread);
  byId("unread").classList.toggle("doubt", !checked.checked);
  if (answer.status) showStatus(answer.status, answer.settled ? "good" : "doubt");
  else showStatus(whyNoItems(answer), "");
  offerButtons(answer);
  showItems(answer.items, answer.alloys, correct);
  if (nextFocus && !focusOn(...nextFocus)) downloads.find((button) => !button.disabled)?.focus();
  nextFocus = null;
}

// Until the answer comes, the torques would stand beside other text than they were computed for.
function withdraw() {
  keep();
  offerButtons(null);
  showStatus("Reading the order...", "");
}

function fail(reason) {
  showStatus(`${reason} What you pasted is kept.`, "bad");
  for (const id of ["order-doubts", "unread"]) showList(byId(id), []);
  showItems([], [], correct);
  offerButtons(null);
}

// The order is posted, as it may be too long for an address.
function downloadSchedule(format) {
  if (!answered) return wanted.add(format);
  const query = Object.entries({...answered.query, text: [pasted.value]});
  const body = new URLSearchParams(query.flatMap(([name, values]) => values.map((value) => [name, value])));
  download(`order.${format}`, {method: "POST", body}, byId("order-download"));
}

async function copyQuestions() {
  const reply = answered.reply;
  let copied = true;
  try {
    await navigator.clipboard.writeText(reply);
  } catch {
    // A browser gives its clipboard only to localhost or HTTPS, and an office has neither.
    const box = document.body.appendChild(element("textarea", {className: "skip", value: reply}));
    box.select();
    copied = document.execCommand("copy");
    box.remove();
    byId("copy").focus();
  }
  setText(byId("copied"), copied ? "Copied. Paste them into your reply." : "The browser refused to copy.");
}

function startAnew() {
  replaceOrder("");
  for (const row of [...byId("conditions").children].slice(1)) row.remove();
  for (const input of form.querySelectorAll("input, select")) input.value = "";
  byId("add-condition").hidden = checked.checked = false;
  corrections = {};
  for (const id of ["lapsed", "opened", "order-download"]) setText(byId(id), "");
  showOwn();
  changed();
}

export function startOrderForm() {
  restore();
  startOrderText();
  pasted.addEventListener("input", () => checked.checked = false); // a check is of one text
  const send = (signal) => fetch("reading", {method: "POST", body: fields(), signal});
  changed = follow(form, {send, show, fail, withdraw});
  checked.addEventListener("change", changed);
  byId("add-item").addEventListener("click", () => correct(`${ADDED}${Date.now()}`, "alloy", "", {focus: "alloy"}));
  byId("new-order").addEventListener("click", startAnew);
  for (const button of downloads) button.addEventListener("click", () => downloadSchedule(button.dataset.format));
  byId("copy").addEventListener("click", copyQuestions);
  return changed;
}
