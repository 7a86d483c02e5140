import { INSTALL, scripted, SOURCE } from '../test/helpers/sandbox.ts';
import { boostProject } from './libraries.ts';
import { compare } from './measure.ts';

/** Groups of 100 small libraries. Within a group, each depends on the one before it, and so on all before that. */
function groups(machine, count) {
  const libraries = Array.from({ length: count * 100 }, (_, index) => [
    `lib${index}`,
    scripted(INSTALL, { dependencies: index % 100 === 0 ? [] : `lib${index - 1}` }),
  ]);
  return {
    folder: machine.project(`groups${count}`, Object.fromEntries(libraries), SOURCE),
    command: 'needy satisfy',
    environment: { NEEDY_CACHE_DIR: 'empty' },
    before: 'rm -rf needs empty',
    says: new RegExp(`${count * 100} built`),
    clock: 'processor',
  };
}

/** The checks before and after a build must not grow faster than the project does. */
export async function scale(machine) {
  await compare(
    'Cold build of 1,000 small libraries, in processor time',
    groups(machine, 10),
    '100 of them',
    groups(machine, 1),
    3,
  );

  const { libraries } = JSON.parse((await boostProject(machine)).read('needs.yaml'));
  const above = (count) => {
    const users = Array.from({ length: count }, (_, index) => [
      `user${index}`,
      scripted(INSTALL, { dependencies: 'boost' }),
    ]);
    return {
      folder: machine.project(`above${count}`, { ...libraries, ...Object.fromEntries(users) }, SOURCE),
      command: ['needy', 'satisfy', '-f', 'user*'],
      before: 'rm -rf needs; needy satisfy boost',
      says: new RegExp(`${count} built`),
    };
  };
  await compare('Build 10 small libraries on the Boost headers', above(10), '1 of them', above(1), 3);
}
