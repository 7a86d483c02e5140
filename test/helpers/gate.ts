import { until } from './sandbox.ts';

/** Holds a build at one of its steps, so that a test can change things while it runs. */
export function newGate(machine, name = 'gate') {
  const [reached, opened] = [machine.path(`${name}.reached`), machine.path(`${name}.open`)];
  return {
    /** The folder is not in the step's text, where a file that appears in it would be an input. */
    step: `touch "$HOME/../${name}.reached"; until [ -e "$HOME/../${name}.open" ]; do sleep 0.02; done`,
    reached: () => until(() => machine.has(reached)),
    open: () => void machine.write({ [`${name}.open`]: '' }),
    close: () => [reached, opened].forEach((file) => machine.remove(file.slice(machine.real.length + 1))),
  };
}
