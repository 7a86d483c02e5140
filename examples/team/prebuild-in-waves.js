// Turns the output of `needy plan --json` into a Buildkite pipeline: a step for each missing library, a wave at a time.
const chunks = [];
process.stdin
  .on('data', (chunk) => chunks.push(chunk))
  .on('end', () => {
    const { waves } = JSON.parse(Buffer.concat(chunks).toString());
    const stepFor = ({ name, target, profile = 'release' }) => ({
      label: `${name} for ${target}, ${profile}`,
      command: `needy prebuild ${name} -t ${target} --profile ${profile}`,
    });
    console.log(JSON.stringify({ steps: waves.flatMap((wave) => [...wave.map(stepFor), { wait: null }]) }));
  });
