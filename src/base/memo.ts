/** Returns the map's value for the key. If there is no value yet, `make` creates it and the map keeps it. */
export function memo<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}
