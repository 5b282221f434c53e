// The form for an order. It keeps the table, the text and the check together, and asks the server for the torques.
import {setTicks, showChoices, startPicker, ticked} from "./order-picker.js";
import {focusOnRow, rows, rowsAsJson, setCells, setRows, showOutcomes, startTable} from "./order-table.js";
import {box, readText, replaceText, startText} from "./order-text.js";
import {byId, download, element, follow, setOptions, setText, showList, showMistakes} from "./shared.js";

const form = byId("order");
const tick = byId("checked");
const downloads = [...document.querySelectorAll("#order-view button[data-format]")];
const NO_TEXT = {
  isADocument: false, // some of it has come from a file that may hold more than its text
  isAllRead: true, // every word of it has a place in an item
  isEdited: false, // a person has changed or removed a row that it proposed
  isNewer: false, // it has changed since its rows were proposed
};
let text = {...NO_TEXT};
let answered = null; // the server's answer to the form as it stands, else null
let showsResultNext = false;
let changed;

const hasText = () => Boolean(box.value.trim());
const needsCheck = () => text.isNewer || (hasText() && (text.isADocument || !text.isAllRead));
const lackingAnAlloy = () => rows.filter((row) => !row.cells.alloy?.trim());

function fields() {
  const given = new URLSearchParams(new FormData(form));
  given.set("rows", rowsAsJson());
  if (tick.checked || !needsCheck()) given.set("checked", "1");
  return given;
}

// This tab keeps the order across a reload. The server keeps nothing.
function keep() {
  const options = new URLSearchParams(new FormData(form)).toString();
  try {
    sessionStorage.table = JSON.stringify({rows, ticked, text, words: box.value, options, isChecked: tick.checked});
  } catch {
    // The browser allows no storage.
  }
}

function kept() {
  try {
    return JSON.parse(sessionStorage.table);
  } catch {
    return {rows: [], ticked, text, words: "", options: "", isChecked: false};
  }
}

// The text and the rows that it proposes.

function textChanged(isUndone) {
  tick.checked = false; // a check is of one text
  text.isNewer = true;
  if (!hasText()) text.isADocument = false;
  else if (isUndone) text.isADocument = true; // Ctrl+Z may have brought a document's text back
  changed();
}

// What a person has set stays until they ask for the text to be read again.
function proposed(proposal) {
  text.isAllRead = !proposal.needs_check;
  if (text.isNewer && !text.isEdited) {
    setRows([...proposal.rows, ...rows.filter((row) => !row.written)]);
    text.isNewer = false;
  }
  changed();
  if (showsResultNext && matchMedia("(max-width: 62rem)").matches) {
    box.blur(); // so that a phone's keyboard goes
    byId("order-result").scrollIntoView();
  }
  showsResultNext = false;
}

function broughtIn(isADocument) {
  text.isADocument ||= isADocument;
  showsResultNext = true;
  if (!rows.some((row) => row.picked)) byId("picker").open = false;
}

function readAgain() {
  text.isEdited = false;
  textChanged();
  readText();
  byId("order-result").focus();
}

function edited(row) {
  delete row.picked;
  if (row.written) text.isEdited = true;
  changed();
}

function clear() {
  setRows([]);
  setTicks({alloy: [], size: []});
  setOptions(form, new URLSearchParams());
  text = {...NO_TEXT};
  tick.checked = false;
  for (const id of ["opened", "order-download"]) setText(byId(id), "");
}

// What is typed or ticked before the first file is opened belongs to that file's order.
function anotherOrderBegins() {
  if (hasText()) clear();
}

function startAnew() {
  replaceText("");
  clear();
  byId("picker").open = true;
  changed();
}

function addRow() {
  const row = {cells: {}};
  setRows([...rows, row]);
  focusOnRow(row);
  changed();
}

function giveAlloy() {
  const alloy = byId("common-alloy").value.trim();
  if (!alloy) return byId("common-alloy").focus();
  for (const row of lackingAnAlloy()) setCells(row, {alloy});
  byId("common-alloy").value = "";
  byId("add-row").focus();
}

// The server's answer.

function offerButtons(answer) {
  answered = answer;
  for (const button of downloads) button.disabled = !answer?.formats.includes(button.dataset.format);
  byId("copy").hidden = !(answer ?? {reply: !byId("copy").hidden}).reply;
  byId("copy").disabled = !answer;
  byId("order-result").classList.toggle("stale", !answer);
  setText(byId("copied"), "");
}

function showStatus(words, look) {
  setText(byId("order-status"), words);
  byId("order-status").className = `notice ${look}`;
}

function whyNoItems(answer) {
  if (Object.keys(answer.mistakes).length) return "The torques show once the marked field is put right.";
  if (rows.length) return "There is no torque until that file is mended.";
  if (hasText()) return "No item was found. An item has a size and an alloy, as in 1/2-13 x 2 Nitronic 60.";
  return "Tick some alloys and sizes, or paste an order.";
}

function show(answer) {
  showChoices(answer.choices);
  showMistakes(form, answer.mistakes);
  showList(byId("order-broken"), answer.broken);
  showList(byId("order-doubts"), answer.doubts);
  if (answer.status) showStatus(answer.status, answer.settled ? "good" : "doubt");
  else showStatus(whyNoItems(answer), "");
  offerButtons(answer);
  showOutcomes(answer.items);
}

function showControls() {
  const isBeingRead = text.isNewer && !text.isEdited;
  if (!isBeingRead) byId("check").hidden = !needsCheck() || !rows.length;
  tick.disabled = isBeingRead;
  byId("read-again").hidden = !text.isEdited;
  byId("text-is-newer").hidden = !(text.isEdited && text.isNewer);
  byId("give-alloy").hidden = !lackingAnAlloy().length;
  byId("legend").hidden = !hasText();
}

// Until the answer comes, the torques would stand beside other cells than they were computed for.
function withdraw() {
  keep();
  showControls();
  offerButtons(null);
  showStatus("Working...", "");
}

function fail(reason) {
  showStatus(`${reason} Your order is kept.`, "bad");
  showList(byId("order-doubts"), []);
  showOutcomes([]);
  offerButtons(null);
}

// The order is posted, as it may be too long for an address.
function downloadSchedule(format) {
  const query = Object.entries({...answered.query, rows: [rowsAsJson()]});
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
    const area = document.body.appendChild(element("textarea", {className: "skip", value: reply}));
    area.select();
    copied = document.execCommand("copy");
    area.remove();
    byId("copy").focus();
  }
  setText(byId("copied"), copied ? "Copied. Paste them into your reply." : "The browser refused to copy.");
}

export function startOrderForm() {
  const order = kept();
  text = order.text;
  tick.checked = order.isChecked;
  setOptions(form, new URLSearchParams(order.options));
  startTable(order.rows, edited);
  startPicker(order.ticked, () => changed());
  startText(order.words, {textChanged, proposed, broughtIn, anotherOrderBegins});
  byId("picker").open = !hasText() || rows.some((row) => row.picked);
  showControls();
  const send = (signal) => fetch("items", {method: "POST", body: fields(), signal});
  changed = follow(form, {send, show, fail, withdraw});
  tick.addEventListener("change", changed);
  const actions = {"read-again": readAgain, "add-row": addRow, give: giveAlloy, "new-order": startAnew, copy: copyQuestions};
  for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
  byId("common-alloy").addEventListener("keydown", ({key}) => key === "Enter" && byId("give").focus());
  for (const button of downloads) button.addEventListener("click", () => downloadSchedule(button.dataset.format));
  return changed;
}
