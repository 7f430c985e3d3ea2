// A list that comes a page at a time.

import { byId } from "./dom.js";
import { count } from "./format.js";

export class Pager {
  #previous;
  #number;
  #following;
  #region;
  #noun;
  #load;
  // The cursor of each page up to this one, and of the one after.
  #cursors = [null];
  #next = null;

  /** `ids` are of Previous, the page's number and Next. `load` resolves to a page and its content. */
  constructor(ids, region, noun, load) {
    [this.#previous, this.#number, this.#following] = ids.map(byId);
    [this.#region, this.#noun, this.#load] = [region, noun, load];
    this.#previous.onclick = () =>
      this.#cursors.length > 1 && this.turnTo(this.#cursors.slice(0, -1));
    this.#following.onclick = () => this.#next && this.turnTo([...this.#cursors, this.#next]);
  }

  reload() {
    this.turnTo(this.#cursors);
  }

  turnTo(cursors, delay = 0) {
    [this.#cursors, this.#next] = [cursors, null];
    this.#show("");
    const work = async (signal) => {
      const [page, content] = await this.#load(cursors.at(-1), signal);
      signal.throwIfAborted();
      this.#next = page.next;
      this.#show(`Page ${cursors.length}: ${count(page.items.length, this.#noun)}`);
      return content;
    };
    this.#region.load(work, { delay });
  }

  // Not `disabled`, which would drop the keyboard's focus.
  #show(text) {
    this.#number.textContent = text;
    this.#previous.ariaDisabled = this.#cursors.length === 1;
    this.#following.ariaDisabled = !this.#next;
  }
}
