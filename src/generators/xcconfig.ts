import path from 'node:path';
import { isPlainWord } from '../base/shell.js';
import { linkOrder } from '../plan/graph.js';
import { APPLE_SDKS } from '../toolchain/kits/apple.js';
import { parseTarget } from '../toolchain/targets.js';
import { forProgram } from './for-program.js';
import type { Generation } from './generation.js';
import { librariesFor } from './libraries-for.js';

const ARCHITECTURES = {
  macos: ['arm64', 'x86_64', 'i386'],
  ios: ['arm64', 'armv7'],
  iossimulator: ['arm64', 'x86_64', 'i386'],
  tvos: ['arm64'],
  tvossimulator: ['arm64', 'x86_64', 'i386'],
};

/** Returns an xcconfig file that sets Xcode's header and library search paths for each SDK and architecture. */
export async function xcconfig({ checkout, target: { profile } }: Generation): Promise<string> {
  const lines = ['// Made by "needy generate xcconfig".'];
  for (const [platform, architectures] of Object.entries(ARCHITECTURES)) {
    for (const architecture of architectures) {
      const libraries = linkOrder(
        forProgram(await librariesFor(checkout, { ...parseTarget(`${platform}:${architecture}`), profile })),
      );
      const condition = `[sdk=${APPLE_SDKS[platform]}*,arch=${architecture}]`;
      lines.push('');
      for (const [setting, folder] of Object.entries({ HEADER_SEARCH_PATHS: 'include', LIBRARY_SEARCH_PATHS: 'lib' })) {
        const paths = libraries
          .map(({ prefix }) => path.join(prefix, folder))
          .map((text) => (isPlainWord(text) ? text : JSON.stringify(text)));
        lines.push(
          `NEEDY_${setting}${condition} = ${paths.join(' ')}`,
          `${setting}${condition} = $(inherited) $(NEEDY_${setting})`,
        );
      }
    }
  }
  return `${lines.join('\n')}\n`;
}
