import { compareText } from '../../base/canonical-json.js';
import type { Context } from '../../base/context.js';
import { NeedyError } from '../../base/errors.js';
import { redact } from '../../base/redact.js';
import { findExecutable } from '../../host/find-executable.js';
import type { LockedPackage } from '../../needs/lock-file.js';
import type { CondaQuestion, PackageRecord } from './package-record.js';

const PROGRAMS = ['micromamba', 'mamba', 'conda'];

/**
 * The systems that a pin must run on. They are the oldest that conda-forge builds for, and never the resolving machine's,
 * so that everybody gets the same answer.
 */
const OLDEST_SYSTEMS: Record<string, Record<string, string>> = {
  linux: { __unix: '0', __linux: '3.10', __glibc: '2.17' },
  osx: { __unix: '0', __osx: '11.0' },
  win: { __win: '10' },
};

/** Resolves package specs into the packages to download, with all that they depend on, sorted by name. */
export async function resolvePackages(
  { subdir, specs, channel }: Omit<CondaQuestion, 'system'>,
  context: Context,
): Promise<LockedPackage[]> {
  // A spec such as __glibc=2.28 says that the team's oldest system is newer.
  const stated = specs.flatMap((spec) => {
    const [, name, version] = /^(__\w+)[ >=]+([\d.]+)$/.exec(spec) ?? [];
    return name ? [{ spec, name, version: version! }] : [];
  });
  const question = {
    subdir,
    channel,
    specs: specs.filter((spec) => !stated.some((each) => each.spec === spec)),
    system: {
      ...OLDEST_SYSTEMS[subdir.split('-')[0]!],
      ...Object.fromEntries(stated.map(({ name, version }) => [name, version])),
    },
  };
  const records = await answer(question, context);
  return records.map(lockedForm).sort((a, b) => compareText(a.name, b.name));
}

async function answer(question: CondaQuestion, context: Context): Promise<PackageRecord[]> {
  const program = PROGRAMS.map((name) => findExecutable(name, context.environment)).find(Boolean);
  if (program) return (await import('./ask-program.js')).askProgram(program, question, context);
  if (!question.channel.includes('://'))
    throw new NeedyError(
      'missing-tool',
      'micromamba, mamba or conda is needed to resolve conda packages, and none is on PATH',
      {
        hint: `install one, or give the URL of ${question.channel} or of a mirror as the setting conda-channel`,
      },
    );
  const [{ readChannel }, { solve }] = await Promise.all([import('./read-channel.js'), import('./solve.js')]);
  return solve(question, await readChannel(question, context));
}

function lockedForm({ name, version, url, sha256, license }: PackageRecord): LockedPackage {
  if (!/^[0-9a-f]{64}$/.test(sha256 ?? ''))
    throw new NeedyError('source', `the channel gives no SHA-256 for ${url}`, { hint: 'index the channel again' });
  // The lock gets committed, so it holds no login, and no token, which conda writes as /t/TOKEN/ after the host.
  const download = redact(url).replace(/^(https?:\/\/[^/]+)\/t\/[^/]+/, '$1');
  return { name, version, download, checksum: `sha256:${sha256}`, ...(license && { license }) };
}
