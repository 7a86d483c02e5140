import type { Environment } from './context.js';

// A run that is recorded depends on the variables that it reads. Copying an environment would read them all, so these
// views read one only when it is asked for.

/** An environment whose names and values are looked up on demand. */
export function environmentView(names: () => string[], valueOf: (name: string) => string | undefined): Environment {
  const get = (_: object, name: string | symbol): string | undefined =>
    typeof name === 'string' ? valueOf(name) : undefined;
  return new Proxy(
    {},
    {
      get,
      has: (target, name) => get(target, name) !== undefined,
      ownKeys: () => [...new Set(names())],
      getOwnPropertyDescriptor(target, name) {
        const value = get(target, name);
        return value === undefined ? undefined : { value, enumerable: true, configurable: true };
      },
    },
  );
}

/** The environment with some variables replaced, or unset by `undefined`. */
export function withVariables(base: Environment, changes: Environment): Environment {
  return environmentView(
    () => [...Object.keys(base), ...Object.keys(changes)],
    (name) => (Object.hasOwn(changes, name) ? changes : base)[name],
  );
}
