import path from 'node:path';
import { splitWords } from '../base/shell.js';
import { suggest } from '../base/suggest.js';
import type { Document } from '../documents/document.js';
import type { WrittenNeeds } from './definitions.js';
import { expandFields } from './fields.js';
import { type BuildChoices, PLAIN_RELEASE, type Profile, PROFILES_FOLDER, withChoices } from './profile.js';

type WrittenProfiles = NonNullable<WrittenNeeds['profiles']>;
type WrittenChoices = Omit<WrittenProfiles[string], 'extends' | 'libraries'>;

const BUILT_IN = ['release', 'debug'] as const;

export interface ProfileSurroundings {
  document: Document;
  root: string;
  /** The names that an exception may be for. Undefined if they are not all known, as in a template. */
  libraries: string[] | undefined;
}

/** The built-in profiles and the needs file's own, by name, each with all that it inherits. */
export function defineProfiles(written: WrittenProfiles, around: ProfileSurroundings): Map<string, Profile> {
  const { document, root, libraries } = around;
  const names = [...new Set([...BUILT_IN, ...Object.keys(written)])];

  function define(name: string, heirs: string[]): Profile {
    const { extends: parent, libraries: exceptions = {}, ...own } = Object.hasOwn(written, name) ? written[name]! : {};
    const at = ['profiles', name, 'extends'];
    if (parent !== undefined && !names.includes(parent))
      throw document.error(at, `names an unknown profile "${parent}"`, suggest(parent, names));
    if (parent !== undefined && [...heirs, name].includes(parent)) {
      const cycle = [...heirs, name].slice([...heirs, name].indexOf(parent));
      throw document.error(at, `makes ${parent} extend itself: ${[...cycle, parent].join(' -> ')}`, 'remove it');
    }

    const inherited = parent === undefined ? PLAIN_RELEASE : define(parent, [...heirs, name]);
    const start = withChoices(inherited.choices, { buildType: BUILT_IN.find((each) => each === name) });
    const profile: Profile = {
      name,
      folder: name === 'release' ? '' : path.join(PROFILES_FOLDER, name),
      choices: withChoices(start, readChoices(own, root)),
      exceptions: { ...inherited.exceptions },
    };
    for (const [library, choices] of Object.entries(exceptions)) {
      if (libraries && !libraries.includes(library))
        throw document.error(['profiles', name, 'libraries', library], 'is no library', suggest(library, libraries));
      profile.exceptions[library] = withChoices(profile.exceptions[library] ?? {}, readChoices(choices, root));
    }
    return profile;
  }

  return new Map(names.map((name) => [name, define(name, [])]));
}

function readChoices(written: WrittenChoices, root: string): Partial<BuildChoices> {
  const wordsOf = (texts: string[] = []): string[] =>
    texts.flatMap(splitWords).map((word) => expandFields(word, { needs_file_directory: root }));
  const common = wordsOf(written.flags);
  return {
    buildType: written['build-type'],
    cflags: [...common, ...wordsOf(written.cflags)],
    cxxflags: [...common, ...wordsOf(written.cxxflags)],
    ldflags: wordsOf(written.ldflags),
    cxxStandard: written['cxx-standard'],
    linkage: written.linkage,
    msvcRuntime: written['msvc-runtime'],
  };
}
