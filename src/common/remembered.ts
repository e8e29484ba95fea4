/** The value under `key`, built and kept on first asking. */
export function remembered<Key, Value>(memory: Map<Key, Value>, key: Key, build: () => Value): Value {
  let value = memory.get(key);
  if (value === undefined) {
    value = build();
    memory.set(key, value);
  }
  return value;
}
