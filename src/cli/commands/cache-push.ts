import { type CommandSpec, JSON_OPTION, option, TARGET_OPTIONS } from '../command.js';
import { readSigningKey, SIGNING_OPTION } from '../signing-option.js';

export const cachePush: CommandSpec<{ to?: string; force?: boolean; signingKey?: string }> = {
  usage: 'push [libraries...]',
  summary: 'upload libraries that are already built, with their dependencies',
  options: [
    option('--to <cache>', 'a URL or a folder (default: every shared cache that may be written)'),
    option('-f, --force', 'replace what is there'),
    SIGNING_OPTION,
    ...TARGET_OPTIONS,
    JSON_OPTION,
  ],
  async run(invocation, names) {
    const { push } = await import('../../publish/push.js');
    const { withRun } = await import('../../satisfy/run.js');
    const { findCacheSpec } = await import('../chosen-cache.js');
    const { to, force = false } = invocation.options;
    const checkout = await invocation.openCheckout();
    const destination = to === undefined ? undefined : await findCacheSpec(invocation, checkout.settings, to);
    const options = { publish: true, signingKey: await readSigningKey(invocation) };
    const plan = await invocation.plan(names);
    const libraries = await withRun(checkout, options, (run) => push(plan, run, destination, force));

    const words = { present: 'already there', 'not-built': 'not built, so not uploaded', failed: 'not uploaded' };
    for (const { name, outcome } of libraries) {
      if (outcome !== 'uploaded') invocation.context.emit({ type: 'notice', message: `${name}: ${words[outcome]}` });
    }
    invocation.answer({ libraries }, '');
    if (
      libraries.some(({ name, outcome }) => outcome === 'failed' || (outcome === 'not-built' && names.includes(name)))
    )
      invocation.fail();
  },
};
