// Brings an order into the text box: from a file, or from a table on the clipboard.
import {answerTo, byId, setText} from "./shared.js";

const box = byId("order-text");
const SAYS_MORE_THAN_ITS_TEXT = /<(table|s|del|strike)\b|line-through/i;

// The browser's own editing is used, so that Ctrl+Z brings back just what was there.
function insert(text) {
  box.focus();
  const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  if (document.execCommand(text ? "insertHTML" : "delete", false, escaped)) return;
  box.setRangeText(text, box.selectionStart, box.selectionEnd, "end");
  box.dispatchEvent(new Event("input", {bubbles: true}));
}

export function replaceOrder(text) {
  box.select();
  insert(text);
  box.setSelectionRange(0, 0);
  box.scrollTop = 0;
}

// Returns whether the server could read the file, and its text or the reason why not.
function textOf(body, name) {
  return answerTo((signal) => fetch(`opening?${new URLSearchParams({name})}`, {method: "POST", body, signal}));
}

async function openFiles(files) {
  if (!files.length) return;
  const texts = [];
  for (const file of files) {
    setText(byId("opened"), `Opening ${file.name}...`);
    const [ok, text] = await textOf(file, file.name);
    if (!ok) return setText(byId("opened"), `${text} The order in the box is kept.`);
    texts.push(files.length > 1 ? `[File: ${file.name.replace(/[[\]]/g, "")}]\n\n${text}` : text);
  }
  replaceOrder(texts.join("\n\n"));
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
    const [ok, text] = await textOf(html, "clipboard.html");
    box.readOnly = false;
    insert(ok ? text : plain);
    setText(byId("opened"), ok ? "" : "Only the plain text was pasted. Check each row of its tables.");
  }
}

export function startOrderText() {
  box.addEventListener("paste", paste);
  box.addEventListener("input", () => setText(byId("opened"), ""));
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
