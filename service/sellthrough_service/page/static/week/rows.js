// A page of the list, as a table that can be worked down by keyboard.

import { aside, el, tag } from "../ui/dom.js";
import { money, percent, price, units } from "../ui/format.js";
import { plain } from "../ui/notices.js";

// Each column's heading, and the field that it sorts by.
export const COLUMNS = [
  ["Style", "series"],
  ["Was", "current_price"],
  ["Now", "price"],
  ["% off", "percent_off"],
  ["Stock", "stock"],
  ["Cover", "cover"],
  ["Gain", "gain"],
  ["Reason"],
  ["Decision"],
];
const KEYS = { a: "approve", h: "hold" };

/** `does` has `sort(field)`, `decide(verdict)` and `details(cell, item, decide)`. */
export function itemTable(items, run, { sort, descending }, does) {
  const head = COLUMNS.map(([text, field]) =>
    el(
      "th",
      {
        scope: "col",
        className: text === "Reason" ? "words" : "",
        ariaSort: field === sort ? (descending ? "descending" : "ascending") : null,
      },
      field ? el("button", { className: "link", onclick: () => does.sort(field) }, text) : text,
    ),
  );
  const rows = items.map((item) => itemRow(item, run, does));
  rows.forEach((row, i) => {
    row.tabIndex = i ? -1 : 0;
    row.onkeydown = (event) => {
      if (event.target !== row || event.ctrlKey || event.metaKey || event.altKey) return;
      const action = KEYS[event.key.toLowerCase()];
      const step = action ? 1 : { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (action) row.querySelector(`[value=${action}]`)?.click();
      if (event.key === "Enter") row.querySelector("th button").click();
      if (!step) return;
      event.preventDefault();
      rows[i + step]?.focus();
    };
  });
  return el(
    "div",
    { className: "scroll stacks list" },
    el(
      "table",
      { ariaLabel: "This week’s prices" },
      el("thead", {}, el("tr", {}, head)),
      el("tbody", {}, rows),
    ),
  );
}

function itemRow(item, run, does) {
  const name = el(
    "button",
    { className: "link", ariaExpanded: false, onclick: toggle },
    item.series,
  );
  const cells = COLUMNS.slice(1).map(([heading]) => {
    const cell = el("td", {
      className: { Reason: "words why", Decision: "verdict" }[heading] ?? "",
    });
    cell.dataset.heading = heading;
    return cell;
  });
  const buttons = Object.entries({ approve: "Approve", hold: "Hold" }).map(([action, text]) =>
    el(
      "button",
      { value: action, ariaLabel: `${text} ${item.series}`, onclick: () => decide({ action }) },
      text,
    ),
  );
  const row = el(
    "tr",
    {},
    el("th", { scope: "row" }, name, item.category && aside(item.category)),
    cells,
  );
  let opened = null;

  function draw() {
    const { approval, current_price, list_price } = item;
    const now = approval?.price ?? item.price;
    const isAdvised = now === item.price;
    const texts = [
      price(current_price, run.currency),
      [
        now === current_price
          ? "Keep"
          : el("strong", { className: "changed" }, price(now, run.currency)),
        !isAdvised && aside(`advised ${price(item.price, run.currency)}`),
      ],
      now < list_price ? percent(1 - now / list_price) : "–",
      units(item.stock),
      item.cover === null ? "–" : `${units(+item.cover.toFixed(1))} ${run.time_unit}s`,
      money(item.gain - (approval?.cost ?? 0), run.currency),
      [item.reason, item.warnings.map(({ detail }) => el("p", {}, `⚠ ${plain(detail)}`))],
    ];
    texts.forEach((text, i) => cells[i].replaceChildren(el("div", {}, text)));
    for (const button of buttons) button.ariaPressed = approval?.action === button.value;
    override.hidden = approval?.action !== "override";
  }

  async function decide(verdict) {
    item.approval = (await does.decide({ series: item.series, ...verdict })) ?? item.approval;
    draw();
  }

  function toggle() {
    name.ariaExpanded = !opened;
    if (opened) {
      opened.remove();
      opened = null;
      return;
    }
    const cell = el("td", { colSpan: COLUMNS.length });
    row.after((opened = el("tr", { className: "opened" }, cell)));
    does.details(cell, item, decide);
  }

  const override = tag("change", "Your price");
  const isChange = item.price !== item.current_price;
  cells
    .at(-1)
    .append(override, ...(item.held_out ? [tag("", "Held out")] : isChange ? buttons : []));
  draw();
  return row;
}
