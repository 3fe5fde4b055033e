// Keys, and acts that change the page in place. Without this the forms and links still work.

import { startPlayers } from "./player.js";

const REFRESH = 700; // ms between looks at work that is under way

const byId = (id) => document.getElementById(id);
const textOf = (node) => node?.textContent.replace(/\s+/g, " ").trim() ?? "";
const overlay = byId("overlay");

let shown = location.pathname;
let shownAt = 0; // when the page last changed: what was pressed before then was not meant for it
let busy = false;
let refreshing = 0;

function complain(message) {
  const line = Object.assign(document.createElement("p"), { className: "failure" });
  line.textContent = message;
  overlay.close();
  byId("notice").replaceChildren(line);
  byId("spoken").textContent = message;
}

function enliven(root) {
  startPlayers(root);
  for (const button of root.querySelectorAll("[data-tick-all]")) button.hidden = false;
  clearTimeout(refreshing);
  if (document.querySelector("[data-refresh]")) refreshing = setTimeout(refresh, REFRESH);
}

function show(page, url) {
  overlay.close();
  const focused = document.activeElement.id;
  const address = new URL(url);
  const moved = address.pathname !== shown;
  history[moved ? "pushState" : "replaceState"](null, "", address);
  shown = address.pathname;
  document.title = page.title;
  for (const id of ["main", "tongues", "who"]) byId(id).replaceWith(page.getElementById(id));
  byId("notice").replaceChildren(...page.getElementById("notice").childNodes);
  enliven(byId("main"));

  const subject = byId("subject");
  const kept = focused && byId(focused);
  (kept || subject || byId("main")).focus({ preventScroll: true });
  const card = byId("accept") && subject.closest(".card");
  if (moved || (card && card.getBoundingClientRect().top < 0)) scrollTo(0, 0);
  const news = [byId("notice").querySelector("p"), byId("position"), subject];
  news.push(document.querySelector(".facts"));
  byId("spoken").textContent = news.map(textOf).filter(Boolean).join(". ");
}

function showOver(content) {
  const title = content.querySelector("h1");
  const heading = Object.assign(document.createElement("h2"), { id: "overlay-title", tabIndex: -1 });
  heading.append(...title.childNodes);
  title.replaceWith(heading);
  byId("overlaid").replaceChildren(...content.childNodes);
  overlay.showModal();
  heading.focus(); // and not a button, which a second Enter would press unread
  startPlayers(overlay);
}

async function fetched(url, options) {
  const response = await fetch(url, options);
  return [response, new DOMParser().parseFromString(await response.text(), "text/html")];
}

async function load(url, options) {
  if (busy) return;
  busy = true;
  byId("main").setAttribute("aria-busy", "true");
  try {
    const [response, page] = await fetched(url, options);
    await new Promise(requestAnimationFrame); // so the change is painted before any key can follow
    const content = page.querySelector("[data-overlaid]");
    if (content) showOver(content);
    // A redirect means that the act was stored, whatever became of the page after it.
    else if (response.redirected || (response.ok && !page.getElementById("problem"))) {
      show(page, response.url);
    } else complain(textOf(page.getElementById("problem") ?? page.body));
  } catch {
    complain(document.body.dataset.noAnswer);
  }
  byId("main").removeAttribute("aria-busy");
  shownAt = performance.now();
  busy = false;
}

async function refresh() {
  const part = document.querySelector("[data-refresh]");
  const [response, page] = await fetched(location.href).catch(() => []);
  const fresh = page?.getElementById(part.id);
  if (!part.isConnected) return;
  if (!fresh) return complain(textOf(page?.getElementById("problem")) || document.body.dataset.noAnswer);
  if (!busy && !overlay.open && !("refresh" in fresh.dataset)) {
    page.getElementById("notice").replaceChildren(...byId("notice").childNodes);
    return show(page, response.url);
  }
  // The buttons stay, so that none is swapped from under a click.
  for (const selector of ["#position", "progress", "progress + p"]) {
    const now = fresh.querySelector(selector);
    if (now) part.querySelector(selector)?.replaceWith(now.cloneNode(true));
  }
  refreshing = setTimeout(refresh, REFRESH);
}

function press(key) {
  const scope = overlay.open ? overlay : document;
  const control = scope.querySelector(`[aria-keyshortcuts="${CSS.escape(key)}"]`);
  if (!control) return false;
  if (control.matches("input, textarea")) {
    control.focus();
    control.select();
  } else if (control.matches("summary")) {
    control.parentElement.open = true;
    enter(control.parentElement);
  } else {
    control.click();
  }
  return true;
}

function enter(drawer) {
  const fields = [...drawer.querySelectorAll("input:not([type=hidden]), textarea, select")];
  const field = fields.find((each) => each.name !== "source" || !each.value);
  field.focus();
  if (field.matches("input")) field.select();
  else if (field.matches("textarea")) field.selectionStart = field.value.length;
}

function escape(target) {
  const open = target.closest("details[open]");
  if (open) {
    open.open = false;
    open.querySelector("summary").focus();
  } else if (target.matches("input, textarea, select")) {
    byId("main").focus({ preventScroll: true });
  } else {
    byId("notice").replaceChildren();
  }
}

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (byId("keys").open || event.isComposing || !key) return;
  if (key === "Escape") return overlay.open || escape(target);
  const typing = target.matches("input:not([type=checkbox]), textarea, select");
  // A key acts only on what was on the screen when it went down, and once however long it is held.
  if (busy || event.repeat || event.timeStamp < shownAt) {
    if (!typing && (key === "Enter" || (key === " " && target.matches("button")))) event.preventDefault();
    return;
  }
  const command = event.ctrlKey || event.metaKey;
  if (key === "Enter" && command && target.matches("textarea")) {
    return target.form.querySelector("button").click();
  }
  if (command || event.altKey || key.length > 1 || typing || !byId("keys-on").checked) return;
  if (press(key.toUpperCase())) event.preventDefault();
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post") return;
  event.preventDefault();
  const data = new FormData(form, event.submitter);
  const { limit, tooMuch } = form.dataset;
  const size = data.getAll("file").reduce((sum, file) => sum + file.size, 0);
  if (limit && size > limit) return complain(tooMuch);
  load(form.getAttribute("action"), { method: "POST", body: limit ? data : new URLSearchParams(data) });
});

document.addEventListener("click", (event) => {
  const { target } = event;
  // The second half of a double click may land on the next card.
  if (event.detail > 1 && target.closest("form[method=post] button")) return event.preventDefault();
  const link = target.closest("a[data-in-place], a[data-overlay]");
  const drawer = target.closest(".drawer > summary")?.parentElement;
  if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
    event.preventDefault();
    load(link.href);
  } else if (drawer && !drawer.open) {
    event.preventDefault();
    drawer.open = true;
    enter(drawer);
  } else if (target.closest("[data-tick-all]")) {
    const boxes = [...target.closest("form").querySelectorAll("[type=checkbox]")];
    const all = boxes.every((box) => box.checked);
    for (const box of boxes) box.checked = !all;
  }
});

document.addEventListener("change", ({ target }) => {
  if (target.matches("[type=file]") && target.files.length) target.form.requestSubmit();
  else if (target.matches("[data-previews] select")) target.form.requestSubmit();
});

for (const kind of ["dragover", "drop"]) {
  document.addEventListener(kind, (event) => {
    const input = document.querySelector(".drop [type=file]");
    if (!input || !event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    if (kind !== "drop") return;
    input.files = event.dataTransfer.files;
    input.form.requestSubmit();
  });
}

overlay.addEventListener("close", () => overlay.open || byId("overlaid").replaceChildren());

// A page that was swapped in has no copy for the Back button to show.
addEventListener("popstate", () => shown !== location.pathname && location.reload());

byId("show-keys").hidden = false;
byId("show-keys").addEventListener("click", () => byId("keys").showModal());
byId("keys-on").checked = localStorage.getItem("keys") !== "off";
byId("keys-on").addEventListener("change", ({ target }) => {
  localStorage.setItem("keys", target.checked ? "on" : "off");
});
enliven(byId("main"));
