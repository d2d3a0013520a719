/** The entry of a map, made when it is first asked for. */
export function cached<K, V>(map: Map<K, V>, key: K, make: (key: K) => V): V {
  const known = map.get(key);
  if (known !== undefined || map.has(key)) return known as V;
  const value = make(key);
  map.set(key, value);
  return value;
}
