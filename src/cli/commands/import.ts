import path from 'node:path';
import type { ImportResult } from '../../declare/import/import-project.js';
import type { Note } from '../../declare/import/manifest.js';
import { isFile } from '../../host/files.js';
import { type CommandSpec, JSON_OPTION, option } from '../command.js';

const CONFIGURE = 'cmake -B build -DCMAKE_PROJECT_TOP_LEVEL_INCLUDES=needy.cmake';
const MESON_STEPS = ['needy satisfy', 'needy run -- meson setup build'];

export const importCommand: CommandSpec<{ dryRun?: boolean }> = {
  usage: 'import [file]',
  summary: 'write the needs file from vcpkg, Conan, FetchContent, CPM, wraps or submodules',
  help: `Without a file, it reads every manifest in the folder: vcpkg.json, conanfile.py, conanfile.txt,
CMakeLists.txt, subprojects/*.wrap and .gitmodules. It adds what the needs file lacks, lists what
it could not carry over, and changes no other file.`,
  options: [option('--dry-run', 'print the needs file instead of writing it'), JSON_OPTION],
  async run(invocation, [file]) {
    const { importProject } = await import('../../declare/import/import-project.js');
    const { dryRun = false, json } = invocation.options;
    const checkout = await invocation.openCheckout({ orEmpty: true });
    const { notes, isWritten, cmakeOptions, ...result } = await importProject(checkout, file, dryRun);
    const has = (name: string): boolean => isFile(path.join(checkout.layout.root, name));
    const cmakeSteps = ['needy generate cmake', [CONFIGURE, ...cmakeOptions].join(' ')];
    const next = has('CMakeLists.txt') ? cmakeSteps : has('meson.build') ? MESON_STEPS : ['needy satisfy'];
    const ofKind = (kind: Note['kind']): Omit<Note, 'kind'>[] =>
      notes.filter((note) => note.kind === kind).map(({ name, place, reason }) => ({ name, place, reason }));

    const report = [
      ...summarize(result, dryRun),
      ...section('Not carried over:', noteLines(ofKind('lost'))),
      ...section('Check these:', noteLines(ofKind('assumed'))),
      ...section('Next:', dryRun ? [] : next),
    ];
    const data = {
      ...result,
      written: isWritten,
      'not-carried-over': ofKind('lost'),
      assumptions: ofKind('assumed'),
      next,
    };
    // The report goes beside a printed needs file, so that the output can be saved as one.
    if (dryRun && !json) invocation.context.emit({ type: 'notice', message: report.join('\n') });
    invocation.answer(data, dryRun ? result.text : report);
  },
};

function summarize(
  { file, manifests, libraries }: Pick<ImportResult, 'file' | 'manifests' | 'libraries'>,
  isDryRun: boolean,
): string[] {
  const named = (outcome: string): string =>
    libraries
      .filter((each) => each.outcome === outcome)
      .map(({ name }) => name)
      .join(', ');
  const from = manifests.length > 0 ? ` from ${manifests.join(', ')}` : '';
  return [
    `${isDryRun ? 'Would add' : 'Added'} to ${file}${from}: ${named('added') || 'no library'}`,
    ...(named('present') ? [`Already there, and left as written: ${named('present')}`] : []),
  ];
}

/** A reason that holds for several libraries is given once, below them all. */
function noteLines(notes: Omit<Note, 'kind'>[]): string[] {
  return [...new Set(notes.map(({ reason }) => reason))].flatMap((reason) => {
    const subjects = notes.filter((note) => note.reason === reason).map(({ place, name }) => `${place}: ${name}`);
    return [...subjects, `  ${reason}`];
  });
}

function section(heading: string, lines: string[]): string[] {
  return lines.length > 0 ? ['', heading, ...lines.map((line) => `  ${line}`)] : [];
}
