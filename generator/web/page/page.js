// Starts the page's two forms, and shows one of them at a time.
import {startOrderForm} from "./order-form.js";
import {addCondition, byId, showOwn} from "./shared.js";
import {startSheetForm} from "./sheet-form.js";

function showView(name) {
  for (const button of document.querySelectorAll("nav button")) {
    const chosen = button.value === name;
    button.setAttribute("aria-pressed", chosen);
    byId(`${button.value}-view`).hidden = !chosen;
  }
  byId(`${name}-view`).querySelector(".place-for-options").append(byId("options"));
  byId(name === "order" ? "order-text" : "alloy").focus();
}

// An address with a query is the bookmark of a sheet.
showView(location.search ? "sheet" : "order");
const refresh = {sheet: startSheetForm(), order: startOrderForm()};

showOwn();
byId("own").addEventListener("input", showOwn);
for (const hint of document.querySelectorAll(".if-blocked")) hint.hidden = isSecureContext;
byId("add-condition").addEventListener("click", () => addCondition().querySelector("input").focus());
for (const button of document.querySelectorAll("nav button")) {
  button.addEventListener("click", () => {
    showView(button.value);
    history.replaceState(null, "", location.pathname);
    refresh[button.value]();
  });
}
