/** The path of every field in a JSON value, such as `trades[].cells[].value`, sorted. */
export function fieldsOf(value) {
  const found = new Set();
  const visit = (item, path) => {
    if (Array.isArray(item)) for (const one of item) visit(one, `${path}[]`);
    else if (item instanceof Object) {
      for (const [key, one] of Object.entries(item)) {
        const field = path ? `${path}.${key}` : key;
        found.add(field);
        visit(one, field);
      }
    }
  };
  visit(value, '');
  return [...found].sort();
}
