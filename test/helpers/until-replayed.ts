import { spyOnReplays, until } from './sandbox.ts';

/** Repeats a command until a record answers it. From then on, the project's commands say if they were replayed. */
export async function untilReplayed(project, args = 'satisfy', environment = {}) {
  Object.assign(project.environment, spyOnReplays(project));
  await until(async () => (await project.ok(args, environment)).stdout.includes('replayed'));
}
