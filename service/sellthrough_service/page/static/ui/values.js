// Reading what was typed into one field.

export function valueOf({ type, input }) {
  if (type === "checkbox") return input.checked;
  if (type === "file") return input.files[0] ?? null;
  const text = input.value.trim();
  if (!text) return null;
  if (type === "numbers")
    return text
      .split(/[\s,;]+/)
      .filter(Boolean)
      .map(Number);
  return type === "number" || type === "percent" ? Number(text) : text;
}

/** Why the field cannot be sent, if so. Limits that depend on other fields are the service's. */
export function complaint(field) {
  const { type, input } = field;
  const value = valueOf(field);
  if (input.validity.badInput) return type === "date" ? "Enter a whole date" : "Enter a number";
  if (value === null) return field.required ? "Fill this in" : null;
  if (!["number", "percent", "numbers"].includes(type)) return null;

  const numbers = [value].flat();
  // 39,99 could be one price or two.
  if (/\d,\d/.test(input.value) || !numbers.length || !numbers.every(Number.isFinite)) {
    return "Write numbers with a space between them and a point for decimals, as in 1250 39.99";
  }
  if (field.positive && numbers.some((n) => n <= 0)) return "must be above 0";
  if (!field.signed && numbers.some((n) => n < 0)) return "must be 0 or more";
  if (field.whole && !numbers.every(Number.isInteger)) return "must be a whole number";
  return null;
}
