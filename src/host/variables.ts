import type { Environment } from '../base/context.js';
import { environmentView } from '../base/environment-view.js';
import { noteVariable } from './observer.js';

/** This process's variables, for code that runs before there is an observer, or that only hands them to a program. */
export function processVariables(): Environment {
  return process.env;
}

/** A copy of this process's variables. On Windows a name has no case, so the copy has every name in capitals. */
export function copyOfVariables(): Environment {
  if (process.platform !== 'win32') return { ...process.env };
  return Object.fromEntries(Object.entries(process.env).map(([name, value]) => [name.toUpperCase(), value]));
}

/** The same variables, in a form that tells the observer which of them are read. */
export function observedVariables(variables: Environment): Environment {
  return environmentView(
    () => (noteVariable(undefined), Object.keys(variables)),
    (name) => (noteVariable(name), variables[name]),
  );
}

/** Sets a variable for the packages that read the process's own. Copies that were taken before keep their values. */
export function setProcessVariable(name: string, value: string): void {
  process.env[name] = value;
}
