// A form made from a list of fields, which shows each fault beside the field that it points at.
//
// A field has a `name` and a `label`, and may have:
//   type      number (the default), percent, numbers, text, search, date, checkbox, file or select
//   options   a select's labels, by value
//   hint      text, or a function of the values
//   when      a function of the values. While it is false, the field is hidden and reads as null.
//   at        the pointers of the service's faults that belong to it, beside /name
//   required, positive, whole, signed, wide

import { Problem } from "../service/api.js";
import { byId, el } from "./dom.js";
import { plain } from "./notices.js";
import { complaint, valueOf } from "./values.js";

const INPUT_TYPES = { percent: "number", numbers: "text" };

const inUse = ({ box }) => !box.hidden && !box.closest("details")?.hidden;

export class Form {
  #fields = [];

  /** `changed` is called at every edit, and `submitted` on Enter. */
  constructor(id, changed, submitted = changed) {
    this.element = Object.assign(byId(id), { noValidate: true, autocomplete: "off" });
    this.element.oninput = () => {
      this.refresh();
      changed();
    };
    this.element.onsubmit = (event) => {
      event.preventDefault();
      this.refresh();
      submitted();
    };
  }

  add(fields, parent = this.element) {
    for (const { type = "number", ...field } of fields) {
      const id = `${this.element.id}-${field.name}`;
      const input = field.options
        ? el(
            "select",
            {},
            Object.entries(field.options).map(([v, text]) => new Option(text, v)),
          )
        : el("input", { type: INPUT_TYPES[type] ?? type, step: "any" });
      Object.assign(input, { id, ariaRequired: Boolean(field.required) });
      input.setAttribute("aria-describedby", `${id}-error ${id}-hint`);
      const error = el("p", { id: `${id}-error`, className: "error" });
      const help = el("p", { id: `${id}-hint`, className: "note" });
      const label = el("label", { htmlFor: id }, field.label);
      const className = `field ${type} ${field.wide ? "wide" : ""}`;
      const box = parent.appendChild(el("div", { className }, label, input, error, help));
      this.#fields.push({ ...field, type, input, error, help, box });
    }
    return this;
  }

  /** A field that `values` lacks is emptied. */
  write(values) {
    for (const { name, type, input, options } of this.#fields) {
      const value = values[name];
      if (type === "checkbox") input.checked = Boolean(value);
      else if (type === "file") input.value = "";
      else if (options) input.value = value ?? Object.keys(options)[0];
      else input.value = [value ?? []].flat().join(", ");
    }
    this.refresh();
  }

  /** The values by name, with null for what is empty. Throws a Problem if any cannot be used. */
  read() {
    const errors = this.#fields
      .filter(inUse)
      .map((field) => ({ pointer: `/${field.name}`, detail: complaint(field) }))
      .filter(({ detail }) => detail);
    if (errors.length) throw new Problem({ errors });
    return this.#values(inUse);
  }

  /** Shows a fault if it belongs to a field here, and gives that field's label. */
  blame({ pointer, detail }) {
    const path = pointer.replace(/\/\d+$/, "");
    const field = this.#fields.find(({ name, at = [] }) => [`/${name}`, ...at].includes(path));
    if (!field) return null;
    const text = plain(detail);
    // The service states its limits as fractions.
    const inFractions =
      field.type === "percent" && !complaint(field) && /^[^%]*\d[^%]*$/.test(text);
    field.error.textContent = text + (inFractions ? " Here 1 stands for 100%." : "");
    field.input.ariaInvalid = true;
    field.box.hidden = false;
    field.box.closest("details")?.setAttribute("open", "");
    return field.label;
  }

  /** Clears the faults, and brings hints and hidden fields up to date. */
  refresh() {
    const values = this.#values(() => true);
    for (const { when, hint = "", box, help, error, input } of this.#fields) {
      box.hidden = Boolean(when) && !when(values);
      help.textContent = typeof hint === "function" ? hint(values) : hint;
      error.textContent = "";
      input.ariaInvalid = false;
    }
  }

  #values(counts) {
    return Object.fromEntries(this.#fields.map((f) => [f.name, counts(f) ? valueOf(f) : null]));
  }
}
