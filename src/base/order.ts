/**
 * Lists the roots and everything that they need, with each item after its dependencies. `onCycle` is called with an
 * item that needs itself, directly or indirectly.
 */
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

/**
 * Lists the roots and everything that they need, with each item before its dependencies, as a linker wants them.
 * Unrelated items keep their order.
 */
export function dependenciesLast<T>(roots: T[], needs: (item: T) => T[]): T[] {
  return dependenciesFirst(roots.toReversed(), (item) => needs(item).toReversed()).reverse();
}
