import type { Environment } from './context.js';

// A recorded run can be replayed only while the variables that it read are unchanged. Copying an environment would read
// every variable, so these views read a variable only when a caller asks for it.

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

/** Returns a view of the environment with some variables replaced. A value of `undefined` unsets the variable. */
export function withVariables(base: Environment, changes: Environment): Environment {
  return environmentView(
    () => [...Object.keys(base), ...Object.keys(changes)],
    (name) => (Object.hasOwn(changes, name) ? changes : base)[name],
  );
}
