// How to read a file. An option stays out of sight until the service asks for it.

import { CURVES } from "../plan/fields.js";
import { Form } from "../ui/form.js";

const column = (name, label, hint) => ({ name, label, hint, type: "text" });
const choice = (name, label, options) => ({
  name,
  label,
  type: "select",
  options: { "": "Work it out", ...options },
});

const OPTIONS = [
  column("date", "Column of dates"),
  column("price", "Column of prices"),
  column("sold", "Column of units sold"),
  column("revenue", "Column of revenue"),
  column("stock", "Column of closing stock", "Or none"),
  column("series", "Columns that name a product", "With commas between, or none"),
  column("features", "Columns of promotions and the like", "With commas between"),
  choice("date_order", "Order of dates", {
    dmy: "Day, month, year",
    mdy: "Month, day, year",
    ymd: "Year, month, day",
  }),
  choice("decimal", "Decimal mark", { point: "Point: 1,234.50", comma: "Comma: 1.234,50" }),
  choice("period", "Add sales up by", { hour: "Hour", day: "Day", week: "Week", month: "Month" }),
  choice("rows", "Each row is", { periods: "A period's total", lines: "One sale at the till" }),
  choice("separator", "Between columns", {
    comma: "Comma",
    semicolon: "Semicolon",
    tab: "Tab",
    pipe: "Upright bar",
  }),
  column("sheet", "Sheet"),
  column("encoding", "Text encoding", "Such as cp1250"),
  { name: "kind", label: "Shape of the curve", type: "select", options: CURVES },
];

export class FileOptions extends Form {
  #asked = new Set();

  constructor(id, changed) {
    super(id, changed);
    const shown =
      ({ name }) =>
      (values) =>
        values.all || this.#asked.has(`/${name}`) || ![null, "exponential"].includes(values[name]);
    this.add([{ name: "all", label: "Show every option", type: "checkbox" }]);
    this.add(OPTIONS.map((option) => ({ ...option, when: shown(option) })));
  }

  /** What settled one file could misread the next. */
  reset() {
    this.#asked.clear();
    this.write({});
    this.element.hidden = false;
  }

  blame(fault) {
    this.#asked.add(fault.pointer.replace(/\/\d+$/, ""));
    return super.blame(fault);
  }

  query() {
    const { all, series, features, ...rest } = this.read();
    const names = (text) =>
      text
        ?.split(",")
        .map((name) => name.trim())
        .filter(Boolean);
    return { ...rest, series: names(series), features: names(features) };
  }
}
