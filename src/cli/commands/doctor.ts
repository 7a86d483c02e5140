import { type CommandSpec, JSON_OPTION, OFFLINE_OPTION, option, TARGET_OPTIONS } from '../command.js';

export const doctor: CommandSpec<{ publish?: boolean }> = {
  usage: 'doctor',
  summary: 'check the tools, the compilers and each cache',
  options: [
    option('--publish', 'also try writing to the caches that the needs file names'),
    ...TARGET_OPTIONS,
    OFFLINE_OPTION,
    JSON_OPTION,
  ],
  async run(invocation) {
    const { diagnose } = await import('../../inspect/diagnose.js');
    const { withRun } = await import('../../satisfy/run.js');
    const checkout = await invocation.openCheckout({ orEmpty: true });
    const findings = await withRun(checkout, invocation.options, async (run) =>
      diagnose(await invocation.target(), run),
    );
    const lines = findings.flatMap(({ subject, level, text, fix }) => [
      `${level.padEnd(7)}  ${subject}: ${text}`,
      ...(fix ? [`         fix: ${fix}`] : []),
    ]);
    invocation.answer({ findings }, lines);
    if (findings.some(({ level }) => level === 'problem')) invocation.fail();
  },
};
