type MergedFields = Record<string, unknown>;

export function isFields(value: unknown): value is MergedFields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `given`, with whatever it leaves out taken from `defaults`. A list is one field. */
export function filledFrom(defaults: unknown, given: unknown): unknown {
  if (given === undefined) return defaults;
  if (!isFields(defaults) || !isFields(given)) return given;
  const keys = [...new Set([...Object.keys(defaults), ...Object.keys(given)])];
  return Object.fromEntries(keys.map((key) => [key, filledFrom(defaults[key], given[key])]));
}

/** `latest` with the changes that `edited` made to `base`. Where both changed a field the edit wins. A list is one field. */
export function carryOver<Value>(base: Value, edited: Value, latest: Value): Value {
  if (JSON.stringify(edited) === JSON.stringify(base)) return latest;
  if (!isFields(base) || !isFields(edited) || !isFields(latest)) return edited;
  const keys = [...new Set([...Object.keys(latest), ...Object.keys(edited)])];
  const entries = keys.map((key) => [key, carryOver(base[key], edited[key], latest[key])]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
