// Plays just the stretch of a video that shows a sign: in a loop, or several signs in a row.

const REST = 350; // ms held on the last frame, so that a short sign does not run into itself
const SLATE = 1000; // ms for which a sign with no video is shown as its gloss
const SLOW = 0.4;

class Player {
  #place = 0;
  #whole = false;
  #paused = matchMedia("(prefers-reduced-motion: reduce)").matches;
  #timer = 0;
  #running = false; // the video is inside the stretch, and must be stopped at its end

  constructor(figure) {
    this.figure = figure;
    this.video = figure.querySelector("video");
    this.takes = [...figure.querySelectorAll(".takes > li")];
    this.sequence = "sequence" in figure.dataset;
    figure.querySelector(".controls").hidden = false;
    figure.addEventListener("click", ({ target }) => {
      const does = target.closest("[data-does]")?.dataset.does;
      if (does) this[does]();
      else if (target === this.video) this.pause();
    });
    if (this.video) {
      this.video.controls = false;
      this.video.addEventListener("loadedmetadata", () => this.#start());
      this.video.addEventListener("ended", () => this.#finish());
      this.video.addEventListener("error", () => this.#fail());
      // A hidden tab gets no animation frames.
      this.video.addEventListener("timeupdate", () => this.#check());
      this.#watch();
    }
    this.#show(0);
    if (this.video?.error) this.#fail(); // before this script was there to hear it
  }

  get #take() {
    return this.takes[this.#place];
  }

  get #stretch() {
    const { start, end, from, to } = this.#take.dataset;
    const [first, last] = this.#whole && from ? [from, to] : [start, end];
    return [Number(first ?? 0), Number(last ?? Infinity)];
  }

  get #speed() {
    return sessionStorage.getItem("slow") ? SLOW : 1;
  }

  pause() {
    this.#paused = !this.#paused;
    if (this.#paused) {
      clearTimeout(this.#timer);
      this.video.pause();
    } else if (this.#running) this.#play();
    else this.#show(this.#place);
    this.#mark();
  }

  slow() {
    sessionStorage.setItem("slow", this.#speed === 1 ? "on" : "");
    this.video.playbackRate = this.#speed;
    this.#mark();
  }

  whole() {
    this.#whole = !this.#whole;
    this.#show(this.#place);
  }

  next() {
    this.#whole = false;
    this.#show((this.#place + 1) % this.takes.length);
  }

  #mark() {
    const states = { pause: this.#paused, slow: this.#speed < 1, whole: this.#whole };
    for (const [does, state] of Object.entries(states)) {
      this.figure.querySelector(`[data-does=${does}]`)?.setAttribute("aria-pressed", state);
    }
  }

  #show(place) {
    clearTimeout(this.#timer);
    this.#place = place;
    this.#running = false;
    for (const take of this.takes) {
      if (this.sequence) take.ariaCurrent = take === this.#take ? "true" : null;
      else take.hidden = take !== this.#take;
    }
    this.#mark();
    if (!this.video) return;
    const { src, gloss, from } = this.#take.dataset;
    const slate = this.figure.querySelector(".slate");
    this.video.pause();
    this.video.parentElement.hidden = !src && !this.sequence;
    this.figure.querySelector("[data-does=whole]")?.setAttribute("aria-disabled", !from);
    slate.hidden = Boolean(src);
    slate.textContent = gloss;
    if (!src) {
      if (this.sequence && !this.#paused) this.#timer = setTimeout(() => this.next(), SLATE);
    } else if (this.video.getAttribute("src") !== src) this.video.src = src;
    else if (this.video.readyState) this.#start();
  }

  #start() {
    if (!this.#take.dataset.src) return;
    if (!this.video.videoWidth) return this.#fail(); // its sound is understood, its picture not
    this.video.currentTime = this.#stretch[0];
    this.video.playbackRate = this.#speed;
    this.#running = true;
    if (!this.#paused) this.#play();
  }

  #play() {
    this.video.play().catch(() => {}); // refused when another take comes first
  }

  #check() {
    if (this.#running && !this.video.seeking && this.video.currentTime >= this.#stretch[1]) {
      this.#finish();
    }
  }

  #watch() {
    if (!this.figure.isConnected) {
      clearTimeout(this.#timer);
      this.video.removeAttribute("src"); // lets go of the file
      return this.video.load();
    }
    this.#check();
    requestAnimationFrame(() => this.#watch());
  }

  #finish() {
    if (!this.#running) return;
    this.#running = false;
    this.video.pause();
    if (this.#paused) return;
    this.#timer = setTimeout(() => (this.sequence ? this.next() : this.#start()), REST);
  }

  #fail() {
    const src = this.video.getAttribute("src");
    for (const take of this.takes.filter((each) => each.dataset.src === src)) {
      delete take.dataset.src;
      take.querySelector(".trouble")?.removeAttribute("hidden");
    }
    this.#show(this.#place);
  }
}

export function startPlayers(root) {
  for (const figure of root.querySelectorAll(".player")) new Player(figure);
}
