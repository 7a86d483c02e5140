import type { NamedTarget } from './layout.js';
import { platformNames } from './resolve-project.js';

/** The label of the entry that serves every target without one of its own. A plain list stands for this entry. */
export const ANY_TARGET = '*';

const PLATFORMS: Record<string, string> = { osx: 'macos', darwin: 'macos', generic: 'linux', win32: 'windows' };
const ARCHITECTURES: Record<string, string> = { arm64: 'aarch64', amd64: 'x86_64', x64: 'x86_64' };

const usual = (spellings: Record<string, string>, name: string): string =>
  Object.hasOwn(spellings, name) ? spellings[name]! : name;

/** Splits a label such as `macos:arm64`, and gives each part one spelling. */
export function splitLabel(label: string): { platform: string; architecture: string | undefined } {
  const [platform = '', architecture] = label.toLowerCase().split(':');
  return { platform: usual(PLATFORMS, platform), architecture: architecture && usual(ARCHITECTURES, architecture) };
}

/** Returns the label that names a target most exactly: its triple, its platform and architecture, its platform, or `*`. */
export function chooseEntry(labels: string[], target: NamedTarget & { triple?: string }): string | undefined {
  const platforms = platformNames(target);
  const withArchitecture = (wanted: string | undefined): string | undefined =>
    labels.find((label) => {
      const { platform, architecture } = splitLabel(label);
      return platforms.includes(platform) && architecture === wanted;
    });
  return (
    labels.find((label) => label === target.triple) ??
    withArchitecture(usual(ARCHITECTURES, target.architecture)) ??
    withArchitecture(undefined) ??
    labels.find((label) => label === ANY_TARGET)
  );
}
