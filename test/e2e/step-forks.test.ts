import { expect, test } from 'vitest';
import { newMachine } from '../helpers/sandbox.ts';

const LEVELS = ['file', 'step', 'branch', 'pipeline', 'all'];
const SAVE = `cache save out --level ${LEVELS.join()} --manifest lock --force`;

const BUILDKITE = {
  BUILDKITE_PIPELINE_SLUG: 'app',
  BUILDKITE_BRANCH: 'main',
  BUILDKITE_LABEL: 'build',
  BUILDKITE_REPO: 'git@example.com:Team/app.git',
  BUILDKITE_PULL_REQUEST: 'false',
};
const GITHUB = { GITHUB_ACTIONS: 'true', GITHUB_REPOSITORY: 'team/app', GITHUB_REF_NAME: 'main', GITHUB_JOB: 'build' };
const GITLAB = { CI_PROJECT_PATH: 'team/app', CI_COMMIT_REF_NAME: 'main', CI_JOB_NAME: 'build' };

const buildkiteFrom = (name) => ({
  BUILDKITE_PULL_REQUEST: '7',
  BUILDKITE_PULL_REQUEST_REPO: `https://example.com/${name}.git`,
});
const gitHubFrom = (name) => ({
  GITHUB_HEAD_REF: 'main',
  event: { pull_request: { number: 7, head: { repo: name && { full_name: name } } } },
});
const gitLabFrom = (name) => ({
  CI_MERGE_REQUEST_PROJECT_PATH: 'team/app',
  CI_MERGE_REQUEST_SOURCE_PROJECT_PATH: name,
});

function job(machine, name, { event, ...variables }) {
  const folder = machine.folder(name, { 'out/x': name, lock: '1', 'event.json': event ?? {} });
  folder.environment = {
    ...machine.environment,
    ...variables,
    ...(event && { GITHUB_EVENT_PATH: folder.path('event.json') }),
  };
  return folder;
}

test.each([
  [
    'Buildkite',
    BUILDKITE,
    [buildkiteFrom('team/app')],
    [
      buildkiteFrom('other/app'),
      buildkiteFrom('other/team/app'),
      { BUILDKITE_PULL_REQUEST: '7' },
      { BUILDKITE_BRANCH: 'other:main' },
    ],
  ],
  [
    'GitHub Actions',
    GITHUB,
    [gitHubFrom('team/app'), { event: { workflow_run: { head_repository: { full_name: 'team/app' } } } }],
    [
      gitHubFrom('other/app'),
      gitHubFrom(null),
      { GITHUB_HEAD_REF: 'main', GITHUB_REF: 'refs/pull/8/merge', GITHUB_EVENT_PATH: '/absent' },
      { event: { workflow_run: { head_repository: { full_name: 'third/app' } } } },
      { event: { issue: { number: 9, pull_request: {} } } },
    ],
  ],
  [
    'GitLab CI',
    GITLAB,
    [gitLabFrom('team/app')],
    [
      gitLabFrom('other/app'),
      { ...gitLabFrom('third/app'), CI_PROJECT_PATH: 'third/app' },
      {
        CI_EXTERNAL_PULL_REQUEST_SOURCE_REPOSITORY: 'fourth/app',
        CI_EXTERNAL_PULL_REQUEST_TARGET_REPOSITORY: 'team/app',
      },
    ],
  ],
])(
  "on %s, each fork has keys of its own at every level, and the project's pull requests don't",
  async (_, main, own, forks) => {
    const machine = newMachine();
    const keysOf = async (more) =>
      (await job(machine, 'a', { ...main, ...more }).json(SAVE)).levels.map(({ key }) => key);
    const keys = await keysOf({});
    for (const variables of own) expect(await keysOf(variables)).toEqual(keys);
    for (const variables of forks) keys.push(...(await keysOf(variables)));
    expect(new Set(keys).size).toBe(LEVELS.length * (1 + forks.length));
  },
);

test("a fork starts from the project's folder, then gets its own, and never replaces the project's", async () => {
  const machine = newMachine();
  const [main, fork] = [job(machine, 'main', GITHUB), job(machine, 'fork', { ...GITHUB, ...gitHubFrom('other/app') })];
  const restored = async (folder) => {
    folder.remove('out');
    await folder.ok('cache restore out --level branch --branch main --fail-on-miss');
    return folder.read('out/x');
  };
  await main.ok(SAVE);
  expect(await restored(fork)).toBe('main');
  expect((await fork.write({ 'out/x': 'fork' }).ok(`${SAVE} --branch main`)).stderr).toContain('from other/app');
  expect([await restored(main), await restored(fork)]).toEqual(['main', 'fork']);
});
