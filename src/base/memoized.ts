// Values that are computed on first use, and then kept.

export function lazy<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

/** Wraps a function so that it runs once for each key. */
export function memoized<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key) => {
    const known = values.get(key);
    if (known !== undefined) return known;
    if (!values.has(key)) values.set(key, make(key));
    return values.get(key)!;
  };
}
