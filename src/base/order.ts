/** The roots and all below them, each after what it needs. `onCycle` is given an item that needs itself, however indirectly. */
export function dependenciesFirst<T>(roots: T[], needs: (item: T) => T[], onCycle?: (item: T) => void): T[] {
  const [entered, ordered] = [new Set<T>(), new Set<T>()];
  const visit = (item: T): void => {
    if (ordered.has(item)) return;
    if (entered.has(item)) return onCycle?.(item);
    entered.add(item);
    needs(item).forEach(visit);
    ordered.add(item);
  };
  roots.forEach(visit);
  return [...ordered];
}

/** The same, each before what it needs, as a linker wants them. Those that are unrelated keep their order. */
export function dependenciesLast<T>(roots: T[], needs: (item: T) => T[]): T[] {
  return dependenciesFirst(roots.toReversed(), (item) => needs(item).toReversed()).reverse();
}
