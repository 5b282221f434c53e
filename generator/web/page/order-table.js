// The table of items, which is the order. Its rows are kept here, and no answer of the server changes one.
// A row has its `cells`. It has `written` words if a text has proposed it, and `picked` if two ticks have.
import {byId, element, fill} from "./shared.js";

const table = byId("items");
const CELLS = {number: "Item", quantity: "Quantity", size: "Size", length: "Length", alloy: "Alloy", part: "Part"};
const bodies = new WeakMap(); // of each row
let edited; // is told of each row that a person changes or removes

export let rows = [];

export function setRows(newRows) {
  rows = newRows;
  const wanted = rows.map((row) => bodies.get(row) ?? bodyOf(row));
  const kept = new Set(wanted);
  for (const body of [...table.tBodies]) if (!kept.has(body)) body.remove();
  let above = table.tHead;
  wanted.forEach((body, place) => {
    if (above.nextElementSibling !== body) above.after(body);
    above = body;
    for (const control of body.querySelectorAll("[data-name]")) control.ariaLabel = `${control.dataset.name} row ${place + 1}`;
  });
  table.hidden = !rows.length;
}

// The rows as the server reads them. Empty cells are left out, as an order may have 2,000 rows.
export function rowsAsJson() {
  return JSON.stringify(rows.map(({cells}) => cells), (_, value) => value === "" ? undefined : value);
}

export function setCells(row, cells) {
  Object.assign(row.cells, cells);
  for (const input of bodies.get(row).querySelectorAll("input")) input.value = row.cells[input.name] ?? "";
  edited(row);
}

export function focusOnRow(row) {
  bodies.get(row).querySelector("[name=size]").focus();
}

function cellOf(row, name) {
  const input = element("input", {type: "text", name, value: row.cells[name] ?? "", spellcheck: false});
  input.maxLength = table.dataset.longest;
  input.dataset.name = `${CELLS[name]} of`;
  if (name === "alloy") input.setAttribute("list", "alloy-names");
  if (name === "quantity") input.inputMode = "numeric";
  input.oninput = () => {
    row.cells[name] = input.value;
    edited(row);
  };
  const cell = element("td", {className: name}, input);
  cell.dataset.label = CELLS[name];
  return cell;
}

function remove(row) {
  const place = rows.indexOf(row);
  setRows(rows.filter((each) => each !== row));
  edited(row);
  const next = rows[place] ?? rows.at(-1);
  (next ? bodies.get(next).querySelector(".remove button") : byId("add-row")).focus();
}

function bodyOf(row) {
  const button = element("button", {type: "button", className: "chip", title: "Remove", onclick: () => remove(row)}, "×");
  button.dataset.name = "Remove";
  const cells = [...Object.keys(CELLS).map((name) => cellOf(row, name)), element("td", {className: "remove"}, button)];
  const written = row.written ? element("p", {className: "hint"}, `From “${row.written}”`) : "";
  const result = element("td", {colSpan: cells.length}, written, element("div", {className: "outcome", tabIndex: -1}));
  const body = element("tbody", {className: "item"}, element("tr", {}, ...cells), element("tr", {}, result));
  bodies.set(row, body);
  return body;
}

function labelled(className, label, text) {
  return element("p", {className}, element("strong", {}, label), text);
}

function torqueLine({condition, torque, passes}) {
  const figures = element("dd", {}, element("strong", {}, torque));
  if (passes) figures.append(element("span", {className: "hint"}, `Passes: ${passes}`));
  return element("div", {}, element("dt", {}, condition), figures);
}

// The focus stays with the row, as the button goes once its question is settled.
function buttonsFor(row, buttons) {
  const press = (sets) => {
    bodies.get(row).querySelector(".outcome").focus();
    setCells(row, sets);
  };
  const chips = buttons.map(({label, sets}) =>
    element("button", {type: "button", className: "chip", onclick: () => press(sets)}, label));
  return element("div", {className: "chips"}, ...chips);
}

function outcomeOf(row, item) {
  const parts = [];
  if (item.torques.length) {
    const status = element("p", {className: "standing"}, item.status);
    parts.push(element("div", {className: "torques"}, element("dl", {}, ...item.torques.map(torqueLine)), status));
  }
  for (const {text, buttons} of item.questions) parts.push(labelled("", "Ask: ", text), buttonsFor(row, buttons));
  parts.push(element("p", {className: "hint"}, item.notes.join(" ")), buttonsFor(row, item.buttons));
  return element("div", {}, ...parts);
}

// Shows the server's answer for each row under it. With no items, it takes every torque away.
export function showOutcomes(items) {
  rows.forEach((row, place) => {
    const body = bodies.get(row);
    body.className = `item ${items[place]?.look ?? ""}`;
    fill(body.querySelector(".outcome"), items.slice(place, place + 1), (item) => outcomeOf(row, item));
  });
}

export function startTable(keptRows, onEdit) {
  edited = onEdit;
  setRows(keptRows);
}
