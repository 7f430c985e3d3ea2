// Building elements. A string only ever becomes a text node, never markup.

export const byId = (id) => document.getElementById(id);

/** Lists are flattened, and what is null, false or empty is left out. */
export const present = (children) => [children].flat(Infinity).filter(Boolean);

export function el(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...present(children));
  return element;
}

export const note = (...text) => el("p", { className: "note" }, text);
export const aside = (text) => el("span", { className: "note" }, text);
export const tag = (kind, text) => el("span", { className: `tag ${kind}` }, text);

/** `pairs` are [label, text]. */
export function figures(...pairs) {
  const items = pairs
    .filter(Boolean)
    .map(([label, text]) => el("div", {}, el("dt", {}, label), el("dd", {}, text)));
  return el("dl", { className: "figures" }, items);
}

/** Each row's first cell heads it. On a narrow screen the `stacks` kind folds, and others scroll. */
export function table(label, headings, rows, kind = "stacks") {
  const cell = (content, i) => {
    const made = content?.tagName === "TD" ? content : el("td", {}, content);
    made.dataset.heading = headings[i + 1];
    return made;
  };
  const head = headings.map((text, i) =>
    el("th", { scope: "col", className: rows[0]?.[i]?.className === "words" ? "words" : "" }, text),
  );
  const body = rows.map(([first, ...rest]) =>
    el("tr", {}, el("th", { scope: "row" }, first), rest.map(cell)),
  );
  return el(
    "div",
    { className: `scroll ${kind}`, role: "group", ariaLabel: label, tabIndex: 0 },
    el("table", { ariaLabel: label }, el("thead", {}, el("tr", {}, head)), el("tbody", {}, body)),
  );
}

/** A table's cell for prose, which wraps and is set to the left. */
export const words = (...content) => el("td", { className: "words" }, content);
