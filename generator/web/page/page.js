// Starts the page's two forms, and shows one of them at a time.
import {startOrderForm} from "./order-form.js";
import {byId, startOptions} from "./shared.js";
import {startSheetForm} from "./sheet-form.js";

function showView(name) {
  for (const button of document.querySelectorAll("nav button")) {
    const chosen = button.value === name;
    button.setAttribute("aria-pressed", chosen);
    byId(`${button.value}-view`).hidden = !chosen;
  }
  if (name === "sheet") byId("alloy").focus();
}

// An address with a query is the bookmark of a sheet.
showView(location.search ? "sheet" : "order");
const refresh = {sheet: startSheetForm(), order: startOrderForm()};

for (const form of document.forms) startOptions(form);
for (const hint of document.querySelectorAll(".if-blocked")) hint.hidden = isSecureContext;
for (const button of document.querySelectorAll("nav button")) {
  button.addEventListener("click", () => {
    showView(button.value);
    history.replaceState(null, "", location.pathname);
    refresh[button.value]();
  });
}
