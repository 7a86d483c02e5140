import path from 'node:path';
import { isFile } from '../../../host/files.js';
import type { Linkage } from '../../../needs/profile.js';
import type { Importing } from '../manifest.js';
import type { System } from '../platforms.js';
import { lineAt, readManifestText } from '../read-manifest-text.js';
import { type PresetValue, presetValues } from '../read-presets.js';

const SYSTEMS: [RegExp, System][] = [
  [/linux/i, 'linux'],
  [/windows|mingw/i, 'windows'],
  [/osx|darwin/i, 'macos'],
  [/\bios\b/i, 'ios'],
  [/android/i, 'android'],
  [/emscripten/i, 'emscripten'],
  [/freebsd/i, 'freebsd'],
];

/** Returns the linkage that the project's triplets choose for each system. `overlays` are folders of its own triplets. */
export function readTriplets(folder: string, overlays: string[], importing: Importing): Map<System, Linkage> {
  const fromPresets = presetValues(folder, 'VCPKG_OVERLAY_TRIPLETS', importing).flatMap(({ text }) => text.split(';'));
  const folders = [...overlays, ...fromPresets].map((each) => path.resolve(folder, each));
  const linkages = new Map<System, Linkage>();
  for (const { text: triplet, place } of namedTriplets(folder, importing)) {
    const file = folders.map((each) => path.join(each, `${triplet}.cmake`)).find(isFile);
    const own = file ? readManifestText(file, importing.label(file)) : '';
    const setting = (name: string): string | undefined =>
      new RegExp(`^set\\s*\\(\\s*${name}\\s+"?(\\w+)`, 'im').exec(own)?.[1];
    const system = SYSTEMS.find(([pattern]) => pattern.test(setting('VCPKG_CMAKE_SYSTEM_NAME') ?? triplet))?.[1];
    if (!system || triplet.includes('$')) {
      importing.lose(
        place,
        triplet,
        'the linkage of this triplet is unknown; set "linkage" in a profile if it is shared',
      );
      continue;
    }
    const kind = setting('VCPKG_LIBRARY_LINKAGE') ?? /static|dynamic/.exec(triplet)?.[0];
    const linkage = (kind ? kind === 'dynamic' : system === 'windows') ? 'shared' : 'static';
    if (file)
      importing.lose(place, triplet, `only the linkage is taken from ${importing.label(file)}; flags go in a profile`);
    if (/windows-static(?!-md)/.test(triplet))
      importing.lose(place, triplet, 'the static C runtime is not written; set "msvc-runtime" in the profiles');
    if (!linkages.has(system)) linkages.set(system, linkage);
    else if (linkages.get(system) !== linkage)
      importing.lose(
        place,
        triplet,
        `an earlier triplet made ${system} ${linkages.get(system)}; add a profile with "linkage: ${linkage}"`,
      );
  }
  return linkages;
}

function namedTriplets(folder: string, importing: Importing): PresetValue[] {
  const lists = path.join(folder, 'CMakeLists.txt');
  const text = isFile(lists) ? readManifestText(lists, importing.label(lists)) : '';
  const inLists = [...text.matchAll(/^[ \t]*set\s*\(\s*VCPKG_TARGET_TRIPLET\s+"?([^\s")]+)/gim)].map((match) => ({
    text: match[1]!,
    place: `${importing.label(lists)}:${lineAt(text, match.index)}`,
  }));
  const named = [...presetValues(folder, 'VCPKG_TARGET_TRIPLET', importing), ...inLists];
  const byDefault = importing.context.environment.VCPKG_DEFAULT_TRIPLET;
  const all = named.length === 0 && byDefault ? [{ text: byDefault, place: 'VCPKG_DEFAULT_TRIPLET' }] : named;
  return all.filter((triplet, index) => all.findIndex((other) => other.text === triplet.text) === index);
}
