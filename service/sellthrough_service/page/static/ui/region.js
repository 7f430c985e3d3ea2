// A part of the page that shows one answer, and never an old one as if it were current.

import { Problem } from "../service/api.js";
import { byId, el, present } from "./dom.js";
import { notice, plain } from "./notices.js";

// Long enough to finish typing a number.
export const TYPING_MS = 350;

export class Region {
  #root;
  #places;
  #waiting;
  #bar;
  #clock = el("span", { ariaHidden: true });
  #content = el("div", { className: "content" });
  #latest = new AbortController();
  #ticking;

  /** Each of `places` is a form, or anything else that can show a fault beside its field. */
  constructor(id, doing, places = []) {
    this.#root = byId(id);
    this.#places = places;
    const bar = (this.#bar = el("progress", { ariaLabel: doing }));
    this.#waiting = el("div", { className: "waiting", hidden: true }, bar, doing, this.#clock);
    this.#root.classList.add("region");
    this.#root.append(this.#waiting, this.#content);
  }

  /** Dims what is shown, and drops any answer that is still on its way. */
  expire() {
    this.#supersede(true);
  }

  /** Shows how much of the work is done, from 0 to 1. */
  advance(share) {
    this.#bar.value = share;
  }

  show(...children) {
    this.#supersede(false);
    this.#content.replaceChildren(...present(children));
  }

  /** Shows what `work(signal)` gives, then calls `done(succeeded)`: unless a later call came first. */
  async load(work, { delay = 0, done } = {}) {
    this.expire();
    const { signal } = this.#latest;
    await new Promise((resolve) => setTimeout(resolve, delay));
    if (signal.aborted) return;
    const [outcome] = await Promise.allSettled([(async () => work(signal))()]);
    if (signal.aborted) return;
    const succeeded = outcome.status === "fulfilled";
    const retry = () => this.load(work, { done });
    this.show(succeeded ? outcome.value : this.#failure(outcome.reason, retry));
    done?.(succeeded);
  }

  #supersede(busy) {
    this.#latest.abort();
    this.#latest = new AbortController();
    this.#root.ariaBusy = this.#content.inert = busy;
    this.#waiting.hidden = !busy;
    this.#clock.textContent = "";
    this.#bar.removeAttribute("value");
    clearInterval(this.#ticking);
    let seconds = 0;
    if (busy) this.#ticking = setInterval(() => (this.#clock.textContent = `${++seconds} s`), 1000);
  }

  #failure(problem, retry) {
    if (!(problem instanceof Problem)) console.error(problem);
    const lines = (problem.errors ?? []).map((fault) => {
      const label = this.#places.map((place) => place.blame(fault)).find(Boolean);
      return el("p", {}, label ? `Check “${label}”.` : plain(fault.detail));
    });
    const again = [el("p", {}, problem.message), el("button", { onclick: retry }, "Try again")];
    const box = notice("failure", el("strong", {}, "No answer"), lines.length ? lines : again);
    return Object.assign(box, { role: "alert" });
  }
}
