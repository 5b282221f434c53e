// The alloys and sizes to tick. Each pair of ticks is a row of the table.
import {rows, setRows} from "./order-table.js";
import {byId, element, fill} from "./shared.js";

const picker = byId("picker");
const LISTS = {alloys: "alloy", draft_alloys: "alloy", sizes: "size", other_sizes: "size"};

export const ticked = {alloy: [], size: []};

export function showChoices(choices) {
  for (const [list, kind] of Object.entries(LISTS)) {
    const place = picker.querySelector(`[data-list=${list}]`);
    place.parentElement.hidden = !choices[list].length;
    fill(place, choices[list], (value) => {
      const box = element("input", {type: "checkbox", value, checked: ticked[kind].includes(value)});
      box.dataset.kind = kind;
      return element("label", {}, box, value);
    });
  }
  const names = [...choices.alloys.map((name) => [name, ""]), ...choices.draft_alloys.map((name) => [name, "draft"])];
  fill(byId("alloy-names"), names, ([value, label]) => element("option", {value, label}));
}

export function setTicks(ticks) {
  Object.assign(ticked, ticks);
  for (const box of picker.querySelectorAll("input")) box.checked = ticked[box.dataset.kind].includes(box.value);
}

// A tick adds its pairs, and taking it away removes them. A row that a person has changed is no longer picked.
function toggle({dataset: {kind}, value, checked}) {
  ticked[kind] = checked ? [...ticked[kind], value] : ticked[kind].filter((each) => each !== value);
  const picked = rows.filter((row) => row.picked && row.cells[kind] !== value);
  const pairs = {...ticked, [kind]: checked ? [value] : []};
  for (const alloy of pairs.alloy) {
    const lacking = pairs.size.filter((size) => !rows.some(({cells}) => cells.alloy === alloy && cells.size === size));
    picked.push(...lacking.map((size) => ({cells: {alloy, size}, picked: true})));
  }
  const listed = [...picker.querySelectorAll("input")].map((box) => box.value);
  const apart = (first, second, name) => listed.indexOf(first.cells[name]) - listed.indexOf(second.cells[name]);
  picked.sort((first, second) => apart(first, second, "alloy") || apart(first, second, "size"));
  setRows([...rows.filter((row) => !row.picked), ...picked]);
}

export function startPicker(keptTicks, changed) {
  setTicks(keptTicks);
  picker.addEventListener("input", ({target}) => {
    toggle(target);
    changed();
  });
}
