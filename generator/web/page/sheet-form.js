// The form for one alloy's sheet. The page's address holds the request, so it can be bookmarked.
import {byId, download, element, fill, follow, setOptions, setText, showList, showMistakes} from "./shared.js";

const form = byId("request");
const preview = byId("preview");
const ticked = new Set(); // kept while another alloy's sizes are listed
let previewed = "";
let offered = {approved_sizes: [], other_sizes: []};

function readAddress() {
  const given = new URLSearchParams(location.search);
  given.getAll("size").forEach((size) => ticked.add(size));
  setOptions(form, given);
  form.elements.values_only.checked = given.get("values_only") === "1";
  form.querySelector(".own").open = ["k_name", "k_value", "preload"].some((name) => given.get(name));
}

function query() {
  const fields = [...new FormData(form)].filter(([name]) => name !== "size");
  const hasK = fields.some(([name, value]) => name.startsWith("k_") && value);
  const kept = fields.filter(([name, value]) => value || (hasK && name.startsWith("k_")));
  return new URLSearchParams([...kept, ...[...ticked].map((size) => ["size", size])]).toString();
}

function offerDownloads(links) {
  for (const format of ["xlsx", "pdf"]) {
    const link = byId(format);
    if (links[format]) link.href = links[format];
    else link.removeAttribute("href");
    link.setAttribute("aria-disabled", !links[format]);
  }
}

function sizeBox(size) {
  const box = element("input", {type: "checkbox", name: "size", value: size, checked: ticked.has(size)});
  return element("label", {}, box, size);
}

function showSizes(answer) {
  if (answer.alloy) offered = answer;
  const listed = new Set([...offered.approved_sizes, ...offered.other_sizes]);
  const others = [...offered.other_sizes, ...[...ticked].filter((size) => !listed.has(size))];
  for (const [id, sizes] of [["approved-sizes", offered.approved_sizes], ["other-sizes", others]]) {
    byId(id).hidden = !sizes.length;
    fill(byId(id).querySelector(".ticks"), sizes, sizeBox);
  }
  if (others.some((size) => ticked.has(size))) byId("other-sizes").open = true;
  fill(byId("size-notes"), answer.size_notes, (note) => element("li", {}, note));
}

function showSheet(link, version, status, look) {
  setText(byId("status"), status);
  byId("status").className = `notice ${look}`;
  preview.hidden = !link;
  const wanted = link ? `${version} ${link}` : "";
  if (wanted !== previewed) preview.contentWindow.location.replace(link ? new URL(link, location) : "about:blank");
  else byId("result").classList.remove("stale");
  previewed = wanted;
}

function whyNoSheet(answer) {
  if (Object.keys(answer.mistakes).length) return "The sheet shows once the marked field is put right.";
  if (answer.broken.length && byId("alloy").value.trim()) return "There is no sheet until that file is mended.";
  return "Type or choose an alloy to see its sheet.";
}

function alloyButton({label, approved}) {
  const properties = {type: "button", className: approved ? "chip approved" : "chip", value: label};
  return element("button", properties, approved ? label : `${label} (draft)`);
}

function show(answer) {
  fill(byId("alloys"), answer.alloys, alloyButton);
  byId("understood").textContent = answer.alloy;
  showSizes(answer);
  showMistakes(form, answer.mistakes);
  showList(byId("broken"), answer.broken);
  showList(byId("cautions"), answer.cautions);
  const look = answer.approved && !answer.cautions.length ? "good" : "doubt";
  showSheet(answer.links.html, answer.version, answer.status || whyNoSheet(answer), answer.status && look);
  offerDownloads(answer.links);
}

// Until the answer comes, the sheet would be that of what was typed before.
function withdraw() {
  offerDownloads({});
  byId("result").classList.add("stale");
  setText(byId("status"), "Making the sheet...");
  byId("status").className = "notice";
}

function fail(reason) {
  showSheet("", "", `${reason} There is no sheet meanwhile, but what you typed is kept.`, "bad");
  offerDownloads({});
}

function fitPreview() {
  const page = preview.contentDocument?.documentElement;
  if (page?.offsetHeight) preview.style.height = `${page.offsetHeight + 4}px`;
}

function writeAddress() {
  history.replaceState(null, "", query() ? `?${query()}` : location.pathname);
}

export function startSheetForm() {
  readAddress();
  form.addEventListener("input", ({target}) => {
    if (target.name !== "size") return;
    if (target.checked) ticked.add(target.value);
    else ticked.delete(target.value);
  });
  const send = (signal) => fetch(`answer?${query()}`, {signal});
  const changed = follow(form, {send, show, fail, withdraw, settled: writeAddress});
  byId("alloys").addEventListener("click", ({target}) => {
    if (!target.value) return;
    byId("alloy").value = target.value;
    byId("alloy").focus();
    changed();
  });
  for (const link of [byId("xlsx"), byId("pdf")]) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      if (link.href) download(link.href, {}, byId("sheet-download"));
    });
  }
  preview.addEventListener("load", () => byId("result").classList.toggle("stale", !byId("xlsx").href));
  preview.addEventListener("load", fitPreview);
  addEventListener("resize", fitPreview);
  return changed;
}
