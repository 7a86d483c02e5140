import type { Verification } from '../../inspect/verify.js';
import { type CommandSpec, JSON_OPTION, OFFLINE_OPTION, option, TARGET_OPTIONS } from '../command.js';

export const verify: CommandSpec<{ rebuild?: boolean; repair?: boolean }> = {
  usage: 'verify [libraries...]',
  summary: 'find installed files that were changed, lost or added',
  options: [
    option('--repair', 'restore or build such a library again'),
    option('--rebuild', 'build again, and list the files that differ from the cached distribution').conflicts('repair'),
    ...TARGET_OPTIONS,
    OFFLINE_OPTION,
    JSON_OPTION,
  ],
  async run(invocation, names) {
    const { withRun } = await import('../../satisfy/run.js');
    const { satisfyPlan } = await import('../../satisfy/satisfy-plan.js');
    const { discardDamaged } = await import('../../workspace/installation-check.js');
    const { verifyByRebuilding, verifyInstalled } = await import('../../inspect/verify.js');
    const { rebuild, repair } = invocation.options;
    const plan = await invocation.plan(names, { readOnly: !rebuild && !repair });
    const libraries: Verification[] = [];
    await withRun(await invocation.openCheckout(), { distrustActions: rebuild }, async (run) => {
      const satisfy = async (): Promise<boolean> => (await satisfyPlan(plan, run)).every(({ error }) => !error);
      if (rebuild && !(await satisfy())) return invocation.fail();
      for (const library of plan.selected)
        libraries.push(rebuild ? await verifyByRebuilding(library, run) : verifyInstalled(library, run));
      const damaged = plan.selected.filter((_, index) => libraries[index]!.outcome === 'differs');
      if (!repair || damaged.length === 0) return;
      for (const library of damaged) await run.workspace.withLock(library.subject, () => discardDamaged(library, run));
      if (await satisfy()) for (const found of libraries) if (found.outcome === 'differs') found.outcome = 'repaired';
    });

    const words = {
      intact: rebuild ? 'the new build is identical' : 'intact',
      differs: rebuild ? 'the new build differs' : 'differs from what was installed; --repair mends it',
      repaired: 'repaired',
      'not-installed': 'not installed',
    };
    const lines = libraries.flatMap((found) => [
      `${found.name}${found.profile ? ` (${found.profile})` : ''}: ${words[found.outcome]}`,
      ...(['changed', 'lost', 'added'] as const).flatMap((kind) =>
        found[kind].map((file) => `  ${kind.padEnd(7)}  ${file}`),
      ),
    ]);
    invocation.answer({ libraries }, lines);
    if (libraries.some(({ outcome }) => outcome === 'differs' || outcome === 'not-installed')) invocation.fail();
  },
};
