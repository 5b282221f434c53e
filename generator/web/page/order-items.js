// The table of an order's items, in which a person can correct each one.
import {byId, element} from "./shared.js";

const table = byId("items");
const FIELDS = {alloy: "Alloy", size: "Size", quantity: "Quantity"};
let alloys = {listed: "", select: null};

function button(text, label, onclick) {
  return element("button", {type: "button", className: "chip", ariaLabel: label, onclick}, text);
}

function torqueRow({condition, torque, passes}) {
  const figures = element("dd", {}, element("strong", {}, torque));
  if (passes) figures.append(element("span", {className: "hint"}, `Passes: ${passes}`));
  return element("div", {}, element("dt", {}, condition), figures);
}

function labelled(className, label, text) {
  return element("p", {className}, element("strong", {}, label), text);
}

function fieldCell(item, name, correct) {
  const input = name === "alloy" ? alloys.select.cloneNode(true) : element("input", {type: "text"});
  Object.assign(input, {name, value: item[name], committed: item[name]});
  input.ariaLabel = `${FIELDS[name]} of item ${item.number}`;
  if (name === "quantity") Object.assign(input, {inputMode: "numeric", pattern: "[0-9]{0,9}"});
  const commit = () => {
    const isNew = input.isConnected && input.value !== input.committed;
    if (!isNew || !input.reportValidity()) return;
    input.committed = input.value;
    correct(item.key, name, input.value.trim());
  };
  input.oninput = () => input.closest(".item").classList.toggle("typed", input.value !== item[name]);
  input.onchange = input.onblur = commit; // text that was carried over to a new row fires no change
  const cell = element("td", {className: name}, input);
  cell.dataset.label = FIELDS[name];
  if (item.corrected.includes(name)) {
    const undo = () => correct(item.key, name, "", {focus: name});
    const label = `Take back your ${name} of item ${item.number}`;
    cell.classList.add("corrected");
    cell.append(element("span", {className: "hint"}, "Set by you"), button("Take back", label, undo));
  }
  return cell;
}

function questionBlock(item, {text, field, choices}, correct) {
  const buttons = choices.map(({value, label}) =>
    button(label, null, () => correct(item.key, field, value, {focus: "question"})));
  return element("div", {className: "asked", tabIndex: -1},
    labelled("", "Ask: ", text), element("div", {className: "chips"}, ...buttons));
}

function remarksOn(item, correct) {
  const remarks = [];
  if (item.caution) remarks.push(labelled("caution", "CAUTION: ", item.caution));
  if (item.unread) remarks.push(labelled("unread", "Not read: ", item.unread));
  remarks.push(...item.questions.map((question) => questionBlock(item, question, correct)));
  const notes = [item.lengths && `Read as ${item.lengths}.`, ...item.notes].filter(Boolean);
  if (notes.length) remarks.push(element("p", {className: "hint"}, notes.join(" ")));
  return remarks;
}

function itemRows(item, correct) {
  const isRemoved = item.look === "removed";
  const action = isRemoved ? "Put back" : "Remove";
  const toggle = button(action, `${action} item ${item.number}`.trim(), () => correct(item.key, "removed", !isRemoved));
  toggle.name = "removed";
  const words = element("div", {className: "ordered"}, element("span", {}, item.text), toggle);
  const rows = [[element("td", {colSpan: 4}, words)]];
  if (!isRemoved) {
    const status = item.status && element("p", {className: "standing"}, item.status);
    const torques = item.torques.length ? element("dl", {}, ...item.torques.map(torqueRow)) : "";
    const fields = Object.keys(FIELDS).map((name) => fieldCell(item, name, correct));
    rows.push([...fields, element("td", {className: "torques"}, torques, status)]);
    const remarks = remarksOn(item, correct);
    if (remarks.length) rows.push([element("td", {colSpan: 4}, ...remarks)]);
  }
  rows[0].unshift(element("th", {scope: "rowgroup", rowSpan: rows.length}, item.number || "–"));
  const body = element("tbody", {className: `item ${item.look}`}, ...rows.map((cells) => element("tr", {}, ...cells)));
  return Object.assign(body, {key: item.key, madeOf: JSON.stringify(item)});
}

function listAlloys(offered) {
  const listed = JSON.stringify(offered);
  if (listed === alloys.listed) return false;
  const options = offered.map(({value, label}) => new Option(label, value));
  alloys = {listed, select: element("select", {}, new Option("–", ""), ...options)};
  return true;
}

const rowsOf = (key) => [...table.tBodies].find((body) => body.key === key);

// Only the items that have changed are made anew, and the focus stays in its field.
export function showItems(items, offeredAlloys, correct) {
  const focused = document.activeElement;
  const key = focused.closest(".item")?.key;
  const isBeingTyped = key && focused.type === "text" && focused.value !== focused.committed;
  const known = new Map(listAlloys(offeredAlloys) ? [] : [...table.tBodies].map((body) => [body.madeOf, body]));
  const bodies = items.map((item) => {
    const body = known.get(JSON.stringify(item));
    return body && !body.classList.contains("typed") ? body : itemRows(item, correct);
  });
  const kept = new Set(bodies);
  for (const body of [...table.tBodies]) {
    if (kept.has(body)) continue;
    for (const input of body.querySelectorAll("input")) input.onchange = input.onblur = null; // as removing fires them
    body.remove();
  }
  let above = table.tHead;
  for (const body of bodies) {
    if (above.nextElementSibling !== body) above.after(body);
    above = body;
  }
  table.hidden = !items.length;
  if (!key || focused.isConnected || !focused.name) return;
  const again = rowsOf(key)?.querySelector(`[name=${focused.name}]`);
  again?.focus();
  if (again && isBeingTyped) {
    again.value = focused.value;
    again.oninput();
  } else if (again?.type === "text") again.select();
}

// Moves the focus to a field of an item, or to the next open question. Returns whether there is one.
export function focusOn(key, what) {
  let target = rowsOf(key)?.querySelector(`[name=${what}]`);
  if (what === "question") {
    const bodies = [...table.tBodies];
    const from = Math.max(0, bodies.indexOf(rowsOf(key)));
    const asked = [...bodies.slice(from), ...bodies.slice(0, from)].map((body) => body.querySelector(".asked")).find(Boolean);
    target = asked?.querySelector("button") ?? asked;
  }
  target?.focus();
  return Boolean(target);
}
