import path from 'node:path';
import type { Context } from '../../base/context.js';
import { NeedyError } from '../../base/errors.js';
import { runProcess } from '../../host/processes.js';
import { withTemporaryFolder } from '../../host/temporary-file.js';
import type { CondaQuestion, PackageRecord } from './package-record.js';

interface DryRun {
  actions?: Partial<Record<'FETCH' | 'LINK', Partial<PackageRecord>[]>>;
  solver_problems?: string[];
  message?: string;
  log_history?: { message?: string; level?: string }[];
}

/** The programs give their reason first, and general advice after it. */
const LINES_SHOWN = 6;

/** The plainest processor of each architecture. Some packages have builds that need a newer one. */
const PLAIN_PROCESSORS: Record<string, string> = { '64': 'x86_64', arm64: 'arm64' };

/** Has micromamba, mamba or conda resolve the packages in a dry run, which installs nothing. */
export function askProgram(program: string, question: CondaQuestion, context: Context): Promise<PackageRecord[]> {
  const { subdir, specs, channel, system } = question;
  const name = path.parse(program).name;
  const architecture = subdir.split('-')[1]!;
  return withTemporaryFolder(async (folder) => {
    const environment = {
      ...context.environment,
      ...Object.fromEntries(
        Object.entries(system).map(([virtual, version]) => [
          `CONDA_OVERRIDE_${virtual.slice(2).toUpperCase()}`,
          version,
        ]),
      ),
      CONDA_OVERRIDE_CUDA: '',
      CONDA_OVERRIDE_ARCHSPEC: PLAIN_PROCESSORS[architecture] ?? architecture,
      CONDA_SUBDIR: subdir,
      CONDA_ADD_PIP_AS_PYTHON_DEPENDENCY: 'false',
      MAMBA_ADD_PIP_AS_PYTHON_DEPENDENCY: 'false',
      // conda gives the address only of a package that it would have to fetch, so it gets an empty folder of packages.
      ...(name !== 'micromamba' && { CONDA_PKGS_DIRS: path.join(folder, 'packages') }),
    };
    const command = [
      ...[program, 'create', '--dry-run', '--json', '--yes', '--prefix', path.join(folder, 'prefix')],
      ...['--override-channels', '--channel', channel, '--no-pin'],
      ...(name === 'conda' ? ['--no-default-packages'] : ['--platform', subdir]),
      ...specs,
    ];
    const { status, stdout, stderr } = await runProcess(command, { environment, signal: context.signal });
    const result = parse(stdout);
    const { FETCH = [], LINK = [] } = result.actions ?? {};
    const records = LINK.map((linked) => (linked.url ? linked : FETCH.find((each) => each.name === linked.name)));
    if (status === 0 && records.length > 0 && records.every((record) => record?.url)) return records as PackageRecord[];
    throw new NeedyError('source', `${name} cannot resolve ${specs.join(', ')} for ${subdir}`, {
      detail: (reasonOf(result) || stderr || stdout)
        .split('\n')
        .filter((line) => line.trim() !== '')
        .slice(0, LINES_SHOWN),
      hint: `check the names and versions with "${name} search", and that the channel ${channel} can be reached`,
    });
  });
}

function parse(text: string): DryRun {
  try {
    return JSON.parse(text.slice(text.indexOf('{'))) as DryRun;
  } catch {
    return {};
  }
}

function reasonOf({ solver_problems, message, log_history = [] }: DryRun): string {
  const logged = log_history.filter(({ level }) => /error|critical/.test(level ?? '')).map((entry) => entry.message);
  // These are micromamba's words for a package that it finds in no version.
  const problems = solver_problems?.join('\n').replaceAll('unsupported request', 'a package is not in the channel');
  return problems ?? message ?? logged.join('\n');
}
