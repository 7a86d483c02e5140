/** Undefined where only running the manifest could tell. */
export type Truth = boolean | undefined;

/** The circumstances, other than the platform, in which a line of a manifest takes effect. */
export interface Guard {
  /** The project's own options that must differ from their defaults, each with the value that it must have. */
  switches: Readonly<Record<string, boolean>>;
  /** True if the line takes effect only when the project's tests are built. */
  isForTests: boolean;
  /** The conditions that could not be decided, as they are written. */
  doubts: readonly string[];
}

export const UNGUARDED: Guard = { switches: {}, isForTests: false, doubts: [] };

/** Gives the value to use for one of the project's options. */
export type AskOption = (name: string, byDefault: boolean) => boolean;

export interface Branch {
  /** An `optional` branch is not taken until the user changes an option. */
  kind: 'taken' | 'possible' | 'optional';
  guard: Guard;
}

export function isAboutTests(name: string): boolean {
  return /(^|[^a-z])(unit|build|with|enable)?(tests?|testing)($|[^a-z])/i.test(name);
}

/**
 * Decides whether a branch of a manifest is taken. Options have their defaults, except that tests count as built. If
 * the branch is not taken, but would be with one or two options changed, it is optional. Returns undefined for a branch
 * that is out of reach. `doubt` describes the condition, in case it can't be decided.
 */
export function judgeBranch(holds: (ask: AskOption) => Truth, outer: Guard, doubt?: string): Branch | undefined {
  const defaults = new Map<string, boolean>();
  const judge = (switches: Guard['switches'], hasTests = true): Truth =>
    holds((name, byDefault) => {
      if (isAboutTests(name)) return hasTests !== /(^|[^a-z])(no|skip|disable|without)[^a-z]/i.test(name);
      if (Object.hasOwn(switches, name)) return switches[name]!;
      defaults.set(name, byDefault);
      return byDefault;
    });
  const branch = (switches: Guard['switches']): Branch | undefined => {
    const truth = judge(switches);
    if (truth === false) return undefined;
    const isForTests = outer.isForTests || judge(switches, false) === false;
    const doubts = truth || !doubt ? outer.doubts : [...outer.doubts, doubt];
    const kind = switches !== outer.switches ? 'optional' : truth ? 'taken' : 'possible';
    return { kind, guard: { switches, isForTests, doubts } };
  };

  const plain = branch(outer.switches);
  if (plain) return plain;
  const singles = [...defaults].map(([name, value]) => ({ [name]: !value }));
  const pairs = singles.flatMap((first, index) => singles.slice(index + 1).map((second) => ({ ...first, ...second })));
  for (const changes of [...singles, ...pairs]) {
    const found = branch({ ...outer.switches, ...changes });
    if (found) return found;
  }
  return undefined;
}

/** Returns the guard of something that needs both guards to hold. */
export function bothGuards(a: Guard, b: Guard): Guard {
  return {
    switches: { ...a.switches, ...b.switches },
    isForTests: a.isForTests || b.isForTests,
    doubts: [...new Set([...a.doubts, ...b.doubts])],
  };
}

export function isOptional({ switches }: Guard): boolean {
  return Object.keys(switches).length > 0;
}

export function not(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

export function every(truths: Truth[]): Truth {
  return truths.includes(false) ? false : truths.includes(undefined) ? undefined : true;
}

export function some(truths: Truth[]): Truth {
  return not(every(truths.map(not)));
}
