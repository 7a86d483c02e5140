import type { Environment } from '../base/context.js';
import { environmentView } from '../base/environment-view.js';
import { noteVariable } from './observer.js';

/**
 * Returns this process's variables without telling the observer. Use it only before there is an observer, or to hand
 * the variables to a program.
 */
export function processVariables(): Environment {
  return process.env;
}

/** Copies this process's variables. Windows ignores the case of names, so there the copy has every name in capitals. */
export function copyOfVariables(): Environment {
  if (process.platform !== 'win32') return { ...process.env };
  return Object.fromEntries(Object.entries(process.env).map(([name, value]) => [name.toUpperCase(), value]));
}

/** Returns a view of the variables that tells the observer which of them are read. */
export function observedVariables(variables: Environment): Environment {
  return environmentView(
    () => (noteVariable(undefined), Object.keys(variables)),
    (name) => (noteVariable(name), variables[name]),
  );
}

/** Sets a variable for packages that read process.env themselves. Copies that were taken earlier keep their values. */
export function setProcessVariable(name: string, value: string): void {
  process.env[name] = value;
}
