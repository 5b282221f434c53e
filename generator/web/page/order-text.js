// The order's text: brings it in from a file or the clipboard, asks what it proposes, and marks its parts.
import {answerTo, byId, element, PAUSE, setText, showList} from "./shared.js";

export const box = byId("order-text");
const SAYS_MORE_THAN_ITS_TEXT = /<(table|s|del|strike)\b|line-through/i;
let form; // what the order's form wants to be told
let timer;
let asked = 0;

// The marks lie under the box, in a copy of its text. That copy also gives the box its height.
function showMarks(pieces) {
  const parts = pieces.map(([look, text]) => look ? element("mark", {className: look}, text) : text);
  const marks = byId("marks");
  marks.replaceChildren();
  for (const part of [...parts, "\n"]) marks.append(part);
}

export async function readText() {
  const mine = ++asked;
  const body = new URLSearchParams({text: box.value});
  const [ok, reply] = await answerTo((signal) => fetch("proposal", {method: "POST", body, signal}));
  if (mine !== asked) return;
  const proposal = ok ? JSON.parse(reply) : {mistake: reply, rows: [], excluded_terms: [], needs_check: true};
  showMarks(proposal.mistake ? [["", box.value]] : proposal.pieces);
  showList(byId("terms"), proposal.excluded_terms);
  setText(byId("text-mistake"), proposal.mistake);
  form.proposed(proposal);
}

function textChanged(event) {
  asked++;
  showMarks([["", box.value]]);
  setText(byId("opened"), "");
  form.textChanged(event?.inputType?.startsWith("history"));
  clearTimeout(timer);
  timer = setTimeout(readText, PAUSE);
}

// The browser's own editing is used, so that Ctrl+Z brings back just what was there.
function insert(text) {
  box.focus({preventScroll: true});
  const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  if (document.execCommand(text ? "insertHTML" : "delete", false, escaped)) return;
  box.setRangeText(text, box.selectionStart, box.selectionEnd, "end");
  textChanged();
}

export function replaceText(text) {
  box.select();
  insert(text);
  box.setSelectionRange(0, 0);
}

// Returns the file's `text` and whether it `is_a_document`, or else the `failure`.
async function opened(body, name) {
  const most = Number(box.dataset.mostMegabytes);
  if (body.size > most * 2 ** 20) return {failure: `${name} is over the limit of ${most} MB for a file. Split it.`};
  const address = `opening?${new URLSearchParams({name})}`;
  const [ok, reply] = await answerTo((signal) => fetch(address, {method: "POST", body, signal}));
  return ok ? JSON.parse(reply) : {failure: reply};
}

async function openFiles(files) {
  if (!files.length) return;
  const orders = [];
  for (const file of files) {
    setText(byId("opened"), `Opening ${file.name}...`);
    const order = await opened(file, file.name);
    if (order.failure) return setText(byId("opened"), `${order.failure} The order on the page is kept.`);
    if (files.length > 1) order.text = `[File: ${file.name.replace(/[[\]]/g, "")}]\n\n${order.text}`;
    orders.push(order);
  }
  form.anotherOrderBegins();
  replaceText(orders.map(({text}) => text).join("\n\n"));
  form.broughtIn(orders.some((order) => order.is_a_document));
  setText(byId("opened"), `Opened ${files.map((file) => file.name).join(", ")}.`);
}

// A copied table keeps its cells only in the clipboard's HTML.
async function paste(event) {
  const [html, plain] = ["text/html", "text/plain"].map((type) => event.clipboardData.getData(type));
  const files = [...event.clipboardData.files];
  if (!plain && files.length) {
    event.preventDefault();
    await openFiles(files);
  } else if (SAYS_MORE_THAN_ITS_TEXT.test(html)) {
    event.preventDefault();
    box.readOnly = true; // so that the selection stays
    const order = await opened(new Blob([html]), "clipboard.html");
    box.readOnly = false;
    insert(order.text ?? plain);
    form.broughtIn(true);
    if (order.failure) setText(byId("opened"), "Only the plain text was pasted. Check each row of its tables.");
  } else form.broughtIn(false);
}

export function startText(keptText, listeners) {
  form = listeners;
  box.value = keptText;
  showMarks([["", keptText]]);
  if (keptText) readText();
  box.addEventListener("paste", paste);
  box.addEventListener("input", textChanged);
  byId("open").addEventListener("click", () => byId("order-file").click());
  byId("order-file").addEventListener("change", async ({target}) => {
    await openFiles([...target.files]);
    target.value = "";
  });
  const hasFiles = (event) => event.dataTransfer.types.includes("Files") && !byId("order-view").hidden;
  addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    openFiles([...event.dataTransfer.files]);
  });
}
