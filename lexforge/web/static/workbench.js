// Keys, and decisions that change the page in place. Without this the forms and links still work.

const byId = (id) => document.getElementById(id);
const textOf = (node) => node?.textContent.replace(/\s+/g, " ").trim() ?? "";

let shown = location.pathname;
let request = null; // the one under way
let waiting = []; // keys pressed meanwhile, which belong to the page that is coming

function complain(message) {
  const line = Object.assign(document.createElement("p"), { className: "failure" });
  line.textContent = message;
  byId("notice").replaceChildren(line);
  byId("spoken").textContent = message;
  waiting = [];
}

function show(page, url) {
  const focused = document.activeElement.id;
  const address = new URL(url);
  history[address.pathname === shown ? "replaceState" : "pushState"](null, "", address);
  shown = address.pathname;
  document.title = page.title;
  byId("main").replaceWith(page.getElementById("main"));
  byId("notice").replaceChildren(...page.getElementById("notice").childNodes);

  const subject = byId("subject");
  const focus = (focused && byId(focused)) || subject || byId("main");
  focus.focus({ preventScroll: true });
  if (subject && subject.getBoundingClientRect().top < 0) scrollTo(0, 0);
  const news = [byId("notice").querySelector("p"), byId("position"), subject];
  news.push(document.querySelector(".facts"));
  byId("spoken").textContent = news.map(textOf).filter(Boolean).join(". ");
}

async function send(url, options) {
  byId("main").setAttribute("aria-busy", "true");
  try {
    const response = await fetch(url, options);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    // A redirect means that the decision was stored, whatever became of the page after it.
    if (response.redirected || (response.ok && !page.getElementById("problem"))) {
      show(page, response.url);
    } else {
      complain(textOf(page.getElementById("problem") ?? page.body));
    }
  } catch {
    complain("The workbench does not answer. Is lexforge serve still running?");
  }
  byId("main").removeAttribute("aria-busy");
}

function load(url, options) {
  request ??= send(url, options).then(() => {
    request = null;
    while (waiting.length && !request) press(waiting.shift());
  });
}

function press(key) {
  const control = document.querySelector(`[aria-keyshortcuts="${CSS.escape(key)}"]`);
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
  // What was typed after a key that opens a field was meant for the field, not as more keys.
  if (!request) waiting = [];
  return true;
}

function enter(drawer) {
  const fields = [...drawer.querySelectorAll("input:not([type=hidden]), textarea")];
  const field = fields.find((each) => each.name !== "source" || !each.value);
  field.focus();
  if (field.matches("input")) field.select();
  else field.selectionStart = field.value.length;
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
  if (key === "Escape") return escape(target);
  const command = event.ctrlKey || event.metaKey;
  if (key === "Enter" && command && target.matches("textarea")) {
    return target.form.querySelector("button").click();
  }
  if (command || event.altKey || key.length > 1 || !byId("keys-on").checked) return;
  // A key that is held down must not accept a run of entries unseen.
  if (event.repeat || target.matches("input, textarea, select")) return;
  if (request) waiting.push(key.toUpperCase());
  else if (press(key.toUpperCase())) event.preventDefault();
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post") return;
  event.preventDefault();
  const body = new URLSearchParams(new FormData(form, event.submitter));
  load(form.getAttribute("action"), { method: "POST", body });
});

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-in-place]");
  const drawer = event.target.closest(".drawer > summary")?.parentElement;
  if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
    event.preventDefault();
    load(link.href);
  } else if (drawer && !drawer.open) {
    event.preventDefault();
    drawer.open = true;
    enter(drawer);
  }
});

// A page that was swapped in has no copy for the Back button to show.
addEventListener("popstate", () => shown !== location.pathname && location.reload());

byId("show-keys").hidden = false;
byId("show-keys").addEventListener("click", () => byId("keys").showModal());
byId("keys-on").checked = localStorage.getItem("keys") !== "off";
byId("keys-on").addEventListener("change", ({ target }) => {
  localStorage.setItem("keys", target.checked ? "on" : "off");
});
