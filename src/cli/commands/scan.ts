import path from 'node:path';
import { NeedyError } from '../../base/errors.js';
import { settleAll } from '../../base/job-pool.js';
import type { Addition } from '../../declare/addition.js';
import { isFile } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import type { Scan } from '../../inspect/scan/scan-project.js';
import { type CommandSpec, JSON_OPTION, option, repeatable, TARGET_OPTIONS } from '../command.js';
import { formatTable } from '../format-table.js';
import type { Invocation } from '../invocation.js';
import { announceAdditions } from './edit.js';

interface Options {
  for?: string;
  check?: boolean;
  write?: boolean;
  scanner?: 'native' | 'compiler';
  includePath?: string[];
  exclude?: string[];
  compileCommands?: string;
}

export const scan: CommandSpec<Options> = {
  usage: 'scan',
  summary: "compare the project's #includes with the needs file",
  help: 'The needs file\'s "scan" section takes these settings and more.',
  options: [
    option('--check', 'exit 1 if a header has no library'),
    option('--write', 'declare the missing libraries that a catalogue has'),
    option('--for <file>', 'list the headers that one file reaches').conflicts('write'),
    option('--scanner <scanner>', 'by default native').choices(['native', 'compiler']),
    repeatable('-I, --include-path <folder>', 'also look for headers here'),
    repeatable('--exclude <pattern>', 'leave out these files'),
    option('--compile-commands <file>', 'take the files and their flags from a compile_commands.json'),
    ...TARGET_OPTIONS,
    JSON_OPTION,
  ],
  async run(invocation) {
    const { scanProject } = await import('../../inspect/scan/scan-project.js');
    const { options, context } = invocation;
    const [checkout, target] = [await invocation.openCheckout({ orEmpty: true }), await invocation.target()];
    const resolve = (file: string): string => path.resolve(context.directory, file);
    if (options.for !== undefined && !isFile(resolve(options.for)))
      throw new NeedyError('usage', `--for names no file: ${options.for}`);
    if (isFile(checkout.layout.needsFile))
      new (await import('../../workspace/workspace.js')).Workspace(checkout).create();
    const written = (await checkout.needs(target)).scan;
    const settings = {
      ...written,
      scanner: options.scanner ?? written.scanner,
      'include-paths': [...(options.includePath ?? []).map(resolve), ...(written['include-paths'] ?? [])],
      exclude: [...(options.exclude ?? []), ...(written.exclude ?? [])],
      'compile-commands': options.compileCommands ? resolve(options.compileCommands) : written['compile-commands'],
    };
    const { headers, ...found } = await scanProject(
      checkout,
      target,
      settings,
      options.for && fs.realpathSync(resolve(options.for)),
    );
    const added = options.write ? await declareMissing(found.missing, invocation) : [];
    const missing = found.missing.filter(({ library }) => !added.includes(library!));
    if (options.check && missing.length > 0) invocation.fail();

    if (options.for !== undefined) {
      const rows = headers.map((each) => [
        each.header,
        each.kind,
        'path' in each ? each.path : 'library' in each ? (each.library ?? '') : '',
      ]);
      return invocation.answer({ file: options.for, headers }, formatTable(rows));
    }
    const rows = missing.map(({ header, library, files }) => [
      `  ${header}`,
      library ?? 'unknown',
      files[0]! + (files.length > 1 ? ` and ${files.length - 1} more` : ''),
    ]);
    invocation.answer({ ...found, missing, ...(options.write && { added }) }, [
      `Used: ${[...found.used, ...added].join(', ') || 'none'}`,
      `Unused: ${found.unused.join(', ') || 'none'}`,
      `Missing:${rows.length > 0 ? '' : ' none'}`,
      ...formatTable(rows),
    ]);
    if (missing.length > 0)
      context.emit({
        type: 'notice',
        message:
          '--write declares those that a catalogue has, and "scan.mapping" in the needs file names or ignores others.',
      });
  },
};

async function declareMissing(missing: Scan['missing'], invocation: Invocation): Promise<string[]> {
  const { describeRecipeEntry } = await import('../../declare/describe-recipe-entry.js');
  const { addLibraries } = await import('../../declare/edit-libraries.js');
  const { withRun } = await import('../../satisfy/run.js');
  const checkout = await invocation.openCheckout();
  const catalogues = await checkout.catalogues();
  const names = [...new Set(missing.flatMap(({ library }) => (library && catalogues.find(library) ? library : [])))];
  if (names.length === 0) return [];
  const describe = async (name: string): Promise<Addition> => [
    name,
    await describeRecipeEntry(name, catalogues.find(name)!, {}, checkout),
  ];
  return withRun(checkout, {}, async (run) => {
    const additions = await settleAll(names.map(describe));
    await addLibraries(additions, run);
    announceAdditions(invocation, additions);
    return additions.map(([name]) => name);
  });
}
