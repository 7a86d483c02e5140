import type { Node } from './graph.js';

export type Role = 'toolchain' | 'tool';

/** Tells whether a library serves every build, as a pinned toolchain or as one of the needs file's `tools`. */
export function roleOf({ definition: { name }, needs }: Node): Role | undefined {
  if (Object.values(needs.toolchains).some(({ from }) => from === name)) return 'toolchain';
  return needs.tools.includes(name) ? 'tool' : undefined;
}
