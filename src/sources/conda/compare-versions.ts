type Piece = number | string;

/** Splits a version into its epoch and components, and each component into numbers and words: 1.2rc1 is 0, 1, 2 rc 1. */
function componentsOf(version: string): Piece[][] {
  const [rest = '', epoch = '0'] = version.toLowerCase().split('+')[0]!.split('!').reverse();
  return [epoch, ...rest.split(/[._-]/)].map((component) => {
    const pieces = (component.match(/\d+|\D+/g) ?? []).map((piece) =>
      /^\d/.test(piece) ? Number(piece) : piece === 'post' ? Infinity : piece,
    );
    return typeof pieces[0] === 'string' ? [0, ...pieces] : pieces;
  });
}

/** A word comes before any number, so that 1.0rc1 is older than 1.0, and "dev" comes before any other word. */
function comparePieces(a: Piece = 0, b: Piece = 0): number {
  if (a === b) return 0;
  if (typeof a !== typeof b) return typeof a === 'string' ? -1 : 1;
  return a === 'dev' || (b !== 'dev' && a < b) ? -1 : 1;
}

function compareLists<T>(a: T[], b: T[], compare: (a?: T, b?: T) => number): number {
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const order = compare(a[index], b[index]);
    if (order !== 0) return order;
  }
  return 0;
}

const compareComponents = (a: Piece[] = [], b: Piece[] = []): number => compareLists(a, b, comparePieces);

/** Orders two versions as conda does, except that a local part after "+" is ignored. */
export function compareVersions(a: string, b: string): number {
  return compareLists(componentsOf(a), componentsOf(b), compareComponents);
}

/** Whether a version matches `START.*`. 1.2.3 and 1.2rc1 begin with 1.2, and 1.20 does not. */
export function beginsWith(version: string, start: string): boolean {
  const [whole, wanted] = [componentsOf(version), componentsOf(start)];
  return wanted.every((component, index) => {
    const own = whole[index] ?? [];
    return compareComponents(index === wanted.length - 1 ? own.slice(0, component.length) : own, component) === 0;
  });
}
