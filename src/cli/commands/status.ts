import type { Subject } from '../../base/events.js';
import { formatKey } from '../../cache/object-keys.js';
import { describeDifference, type Difference, differences } from '../../plan/differences.js';
import type { Plan } from '../../plan/make-plan.js';
import { type Role, roleOf } from '../../plan/role-of.js';
import type { Workspace } from '../../workspace/workspace.js';
import { type CommandSpec, JSON_OPTION, OFFLINE_OPTION, TARGET_OPTIONS } from '../command.js';
import { formatTable } from '../format-table.js';
import type { Invocation } from '../invocation.js';

interface Row extends Subject {
  key: string | null;
  status: 'up-to-date' | 'out-of-date' | 'dev mode';
  installed: boolean;
  role?: Role | undefined;
  changes: Difference[];
}

export const status: CommandSpec<object> = {
  usage: 'status [libraries...]',
  summary: 'say which libraries are up to date; with -v, what changed',
  options: [...TARGET_OPTIONS, OFFLINE_OPTION, JSON_OPTION],
  async run(invocation, names) {
    const { Workspace } = await import('../../workspace/workspace.js');
    const plan = await invocation.plan(names, { readOnly: true });
    const workspace = new Workspace(await invocation.openCheckout());
    const libraries = await rowsOf(plan, workspace, invocation);

    const showsTarget = new Set(libraries.map(({ target }) => target)).size > 1;
    const showsProfile = libraries.some(({ profile }) => profile);
    const table = formatTable(
      libraries.map(({ name, target, profile = 'release', status, role }) => [
        name,
        ...(showsTarget ? [target] : []),
        ...(showsProfile ? [profile] : []),
        status,
        ...(role ? [`(${role})`] : []),
      ]),
    );
    const lines = libraries.flatMap((row, index) => [
      table[index]!,
      ...(invocation.isVerbose ? reasonsFor(row).map((reason) => `  ${reason}`) : []),
    ]);
    invocation.answer({ libraries }, lines);
  },
};

async function rowsOf(plan: Plan, workspace: Workspace, invocation: Invocation): Promise<Row[]> {
  const { isUpToDate } = await import('../../workspace/is-up-to-date.js');
  const current = await Promise.all(plan.libraries.map((library) => isUpToDate(library, workspace)));
  const rows = plan.libraries.map((library, index): Row => {
    const installed = workspace.statusOf(library);
    const changes = installed ? differences(installed.receipt.inputs, library.inputs) : [];
    const status = library.isDev ? 'dev mode' : current[index] ? 'up-to-date' : 'out-of-date';
    return {
      ...library.subject,
      key: formatKey(library.key),
      status,
      installed: installed !== undefined,
      role: roleOf(library),
      changes,
    };
  });
  const universal = invocation.options.universalBinary;
  if (universal === undefined) return rows;

  const { groupParts, isMerged } = await import('../../workspace/universal.js');
  const { layout } = await invocation.openCheckout();
  return [...groupParts(plan, layout, universal)].map(([merged, parts]) => {
    const { subject } = parts[0]!;
    const own = rows.filter((row) => row.name === subject.name && row.profile === subject.profile);
    const status = parts[0]!.isDev ? 'dev mode' : isMerged(merged, parts, workspace) ? 'up-to-date' : 'out-of-date';
    return {
      ...subject,
      target: `universal:${universal}`,
      key: null,
      status,
      installed: own.every((row) => row.installed),
      changes: own.flatMap((row) => row.changes),
    };
  });
}

function reasonsFor({ status, installed, changes }: Row): string[] {
  if (status !== 'out-of-date') return [];
  if (!installed) return ['not installed'];
  return changes.length > 0
    ? [...new Set(changes.map(describeDifference))]
    : ['its key is the same, but its files, its place, its trust or what it was made from has changed'];
}
