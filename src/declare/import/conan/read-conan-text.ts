import { suggest } from '../../../base/suggest.js';
import { UNGUARDED } from '../guard.js';
import type { Importing, Manifest } from '../manifest.js';
import { unreadable } from '../read-manifest-text.js';
import { readSections } from '../read-sections.js';
import { conanDemands, type PackageOption, readConanLock, REFERENCE, type Requirement } from './conan-demands.js';

const KINDS = new Map<string, Requirement['kind']>([
  ['requires', 'library'],
  ['test_requires', 'test'],
  ['tool_requires', 'tool'],
  ['build_requires', 'tool'],
]);

/** Reads conanfile.txt. */
export function readConanText(file: string, importing: Importing): Manifest {
  const label = importing.label(file);
  const requirements: Requirement[] = [];
  const options: PackageOption[] = [];
  for (const { name: section, place: start, lines } of readSections(file, label)) {
    const kind = KINDS.get(section);
    if (!kind && !/^(options|generators|layout|imports)$/.test(section))
      throw unreadable(
        start,
        `Conan has no section [${section}]`,
        suggest(section, [...KINDS.keys(), 'options', 'generators', 'layout']),
      );
    if (section === 'imports' && lines.length > 0)
      importing.lose(
        start,
        '[imports]',
        'no files are copied out of libraries; "needy deploy" gathers those that a program needs',
      );
    for (const { text, place } of lines) {
      if (kind) {
        if (!REFERENCE.test(text)) throw unreadable(place, `"${text}" is not a reference`, 'write NAME/VERSION');
        requirements.push({ reference: text, place, guard: UNGUARDED, kind });
      } else if (section === 'options') {
        const [, pattern = '*', name, value] = /^(?:(.+?)\s*:\s*)?(\w+)\s*=\s*(.*)$/.exec(text) ?? [];
        if (!name) throw unreadable(place, `"${text}" is not an option`, 'write PACKAGE/*:OPTION=VALUE');
        options.push({ pattern, name, value, place });
      } else if (section === 'generators' && /^cmake(_multi|_paths)?$/.test(text)) {
        importing.lose(
          place,
          text,
          "Needy writes no conanbuildinfo.cmake or conan_paths.cmake; use find_package and each library's targets",
        );
      }
    }
  }
  const demands = conanDemands(requirements, options, readConanLock(file, importing), importing);
  return { label, read: () => demands };
}
