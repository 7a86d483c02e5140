import { resolveUserPath } from '../config/user-folders.js';
import type { Surroundings } from './define-library.js';
import type { ToolchainDefinition, WrittenToolchain } from './definitions.js';
import { expandFields } from './fields.js';

/** Returns an entry of `toolchains` with `{needs_file_directory}` filled in and its paths made absolute. */
export function defineToolchain(written: WrittenToolchain, { layout, environment }: Surroundings): ToolchainDefinition {
  const expand = (text: string | null): string => expandFields(text ?? '', { needs_file_directory: layout.root });
  const isPath = (key: string, text: string): boolean =>
    key === 'sysroot' || key === 'cmake-toolchain-file' || (/^(cc|cxx)$/.test(key) && /^[^\s/]+\//.test(text));
  const { environment: variables, ...texts } = written;
  const toolchain: ToolchainDefinition = Object.fromEntries(
    Object.entries(texts).map(([key, text]) => [
      key,
      isPath(key, expand(text)) ? resolveUserPath(expand(text), layout.root, environment) : expand(text),
    ]),
  );
  if (variables)
    toolchain.environment = Object.fromEntries(Object.entries(variables).map(([key, text]) => [key, expand(text)]));
  return toolchain;
}
