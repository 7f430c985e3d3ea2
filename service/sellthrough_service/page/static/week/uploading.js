// Sending files to a plan, one after another. One that is refused waits for its answer.

import { FileOptions } from "../file/options.js";
import { call } from "../service/api.js";
import { el, note } from "../ui/dom.js";
import { count, price } from "../ui/format.js";
import { notice, plain, warnings } from "../ui/notices.js";
import { Region } from "../ui/region.js";
import { pathOf } from "./plans.js";
import { termsOf } from "./terms.js";

const MOST_NAMED = 8;

const options = new FileOptions("upload-form", () => {}, { fits: false, submitted: () => again() });
const region = new Region("uploaded", "Reading the file", [options]);
let again;

options.element.append(
  el("div", { className: "actions" }, el("button", { className: "primary" }, "Read it again")),
);

export function clearUploads() {
  options.reset();
  options.element.hidden = true;
  region.show();
}

/** Each of `files` is a kind and a file. Calls `done` once all are stored. */
export function upload(name, files, done) {
  clearUploads();
  const waiting = [...files];
  const told = [];

  async function work(confirmed) {
    for (; waiting.length; waiting.shift(), confirmed = false) {
      try {
        told.push(await send(name, ...waiting[0], confirmed));
      } catch (problem) {
        if (problem.errors?.[0]?.pointer === "/confirmed") return question(problem.errors);
        options.element.hidden = waiting[0][0] === "products" || problem.status !== 422;
        throw problem;
      }
      options.reset();
      options.element.hidden = true;
    }
    return told.map(account);
  }

  function question(errors) {
    const doubts = errors.map(({ detail }) =>
      el("li", {}, plain(detail.replace(/\. If the file.*/, ""))),
    );
    const confirm = el("button", { onclick: () => again(true) }, "The file is right: use it");
    return notice(
      "warning",
      el("strong", {}, "⚠ This file looks wrong, and was not stored"),
      el("ul", {}, doubts),
      confirm,
    );
  }

  again = (confirmed = false) =>
    region.load(() => work(confirmed), { done: () => waiting.length || done() });
  again();
}

async function send(name, kind, body, confirmed) {
  const path = pathOf(name);
  if (kind === "products") return call("POST", `${path}/products`, { body });
  const query = { ...options.query(), past: kind === "past", confirmed };
  if (kind === "replacement") query.replace = true;
  const stored = await call("POST", `${path}/sales`, { body, query });
  // Rows by day are still priced by the week, unless the plan says otherwise.
  if (kind !== "past" && stored.file.period === "day") {
    const plan = await call("GET", path);
    if (!plan.review_every) await call("PUT", path, { body: termsOf(plan, { review_every: 7 }) });
  }
  return stored;
}

function account({ id, kind, rows_added, rows_restated, not_arrived, warnings: own, file }) {
  const what = { sales: "this season", past: "last season", products: "the product list" }[kind];
  const restated = rows_restated ? `, and ${count(rows_restated, "row")} corrected` : "";
  const missed = not_arrived.slice(0, MOST_NAMED).map(({ series, approved, members }) => ({
    detail: `'${series}' is not at ${price(approved)} ${members.length ? `in '${members.join(", ")}'` : "anywhere"}`,
  }));
  return [
    note(
      id
        ? `Stored ${count(rows_added, "new row")} of ${what}${restated}.`
        : `Nothing in the file of ${what} was new.`,
    ),
    warnings([...own, ...missed, ...(file?.warnings ?? [])]),
  ];
}
