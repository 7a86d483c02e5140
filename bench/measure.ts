const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
const shown = (ms) => (ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`);

/**
 * Runs one side of a comparison: `command` in `folder`, after the untimed script `before`. Its output must match
 * `says`, so that a run which did other work is never reported. With `clock: 'processor'`, its time is the processor's.
 */
async function run({ folder, command, environment, before, says, clock }, prefix = []) {
  const times = folder.path('.times');
  if (clock) prefix = [...prefix, '/usr/bin/time', '-o', times, '-f', '%U %S'];
  if (before) await folder.sh(`${before}; sync`, environment);
  const start = performance.now();
  const { status, stdout, stderr } = await folder.start(
    [...prefix, ...(Array.isArray(command) ? command : command.split(' '))],
    environment,
  );
  const ms = performance.now() - start;
  if (status !== 0 || (says && !says.test(stdout + stderr)))
    throw new Error(`${command} did not do its work:\n${stdout}${stderr}`);
  const [user, system] = clock ? folder.read(times).split(' ').map(Number) : [];
  return { ms: clock ? (user + system) * 1000 : ms, stderr };
}

/** Prints a row: the median of the ratios of pairs, each run in alternating order. */
export async function compare(title, work, yardstickTitle, yardstick, pairs = 9) {
  const watched = () => run(work, ['/usr/bin/time', '-f', '\n%M']);
  // Long work needs no warming up, and can't be slowed by being watched. Short work is watched once it has settled.
  const isLong = pairs <= 3;
  if (!isLong) for (const side of [work, work, yardstick]) await run(side);
  let report = isLong ? '' : (await watched()).stderr;
  const timeOf = async (side) => {
    const { ms, stderr } = await (isLong && side === work ? watched() : run(side));
    if (isLong && side === work) report = stderr;
    return ms;
  };
  const times = [];
  for (let pair = 0; pair < pairs; pair++) {
    const order = pair % 2 === 0 ? [work, yardstick] : [yardstick, work];
    const both = [await timeOf(order[0]), await timeOf(order[1])];
    times.push(pair % 2 === 0 ? both : both.reverse());
  }
  const [own, other] = [0, 1].map((side) => shown(median(times.map((both) => both[side]))));
  const kilobytes = Number(report.trim().split('\n').at(-1));
  const ratio = median(times.map(([a, b]) => a / b)).toFixed(2);
  console.log(
    `| ${title} | ${yardstickTitle} | ${own} | ${other} | ${ratio}× | ${Math.round((kilobytes * 1024) / 1e6)} MB |`,
  );
}

export function bareNode(folder) {
  return ['`node -e 0`', { folder, command: 'node -e 0' }];
}

export function shell(folder, script, before?) {
  return { folder, command: ['sh', '-ec', script], before };
}
