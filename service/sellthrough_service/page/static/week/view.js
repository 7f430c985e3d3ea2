// "This week": drop the file, read the totals, work down the list, approve and download.

import { call } from "../service/api.js";
import { byId, el, note } from "../ui/dom.js";
import { acceptFiles } from "../ui/files.js";
import { day } from "../ui/format.js";
import { plain } from "../ui/notices.js";
import { Region } from "../ui/region.js";
import { choose, chosenPlan, pathOf } from "./plans.js";
import { hideReview, showReview } from "./review.js";
import { TermsForm } from "./terms.js";
import { runTotals } from "./totals.js";
import { clearUploads, upload } from "./uploading.js";

const POLL_MS = 300;

const form = new TermsForm((save) => open(save), showWeek);
const opening = new Region("plans", "Loading", [form]);
const running = new Region("run", "Working out the prices");
let plan;

byId("edit-plan").onclick = () => showForm(plan);
byId("new-plan").onclick = () => showForm(null);
byId("plan-choice").onchange = (event) => {
  choose(event.target.value);
  showWeek();
};
acceptFiles(byId("this-week"), (files) => {
  if (!files.length) return;
  send(files.map((file) => [byId("upload-kind").value, file]));
  byId("upload-kind").value = "sales";
});

export function showWeek() {
  open();
}

/** `save` stores a plan first, and resolves to the files that are to go into it. */
function open(save) {
  opening.load(async (signal) => {
    const files = await save?.();
    plan = await chosenPlan(signal);
    if (!plan) return showForm(null);
    form.element.hidden = true;
    byId("this-week").hidden = false;
    describe();
    clearUploads();
    if (files?.length) send(files);
    else showRun({ starts: Boolean(save) });
  });
}

function showForm(toChange) {
  byId("this-week").hidden = true;
  form.open(toChange, { canCancel: Boolean(plan) });
}

function describe() {
  const { name, names, sales_until, ends_at, timezone } = plan;
  const long = { month: "long", year: "numeric" };
  const until =
    sales_until && `Sales are in up to ${day(new Date(sales_until) - 1, timezone, long)}.`;
  byId("plan-name").textContent = name;
  byId("plan-facts").textContent =
    `${until ?? "No sales yet."} The last day is ${day(ends_at.slice(0, 10), "UTC", long)}.`;
  byId("plan-choice").replaceChildren(
    ...names.map((one) => new Option(one, one, false, one === name)),
  );
  byId("plan-choice").hidden = names.length < 2;
}

function send(files) {
  hideReview();
  running.show();
  upload(plan.name, files, () => showRun({ starts: true }));
}

/** Only looking at a plan starts nothing, so that a read key will do for that. */
function showRun({ starts }) {
  hideReview();
  running.show();
  running.load(async (signal) => {
    const path = pathOf(plan.name);
    plan = { ...plan, ...(await call("GET", path, { signal })) };
    describe();
    if (!plan.sales_until) return note("Drop this season’s sales to get the first list.");
    let run = starts
      ? await call("POST", `${path}/runs`, { signal })
      : plan.latest_run && (await call("GET", `${path}/runs/${plan.latest_run}`, { signal }));
    while (run?.status === "running") {
      running.advance(run.progress);
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      run = await call("GET", `${path}/runs/${run.id}`, { signal });
    }
    if (run?.status === "done" && run.current) {
      showReview(plan, run);
      return runTotals(run, plan.timezone);
    }
    const why = run?.error
      ? el("p", { className: "error" }, plain(run.error))
      : el("p", {}, "The sales or the plan have changed since the last list.");
    const again = el(
      "button",
      { className: "primary", onclick: () => showRun({ starts: true }) },
      "Work out the prices",
    );
    return el("div", { className: "card" }, why, again);
  });
}
