import path from 'node:path';
import { shellWord } from '../base/shell.js';
import { writeFile } from '../host/files.js';
import type { STEP_KEYS } from '../needs/definitions.js';
import { expandFields, expandFieldsInStep, type Fields, stringsIn } from '../needs/fields.js';
import type { Build } from './build.js';

/** Runs a list of steps as one script that stops at the first failure. Each `post-clean` command runs alone. */
export async function runSteps(build: Build, key: (typeof STEP_KEYS)[number]): Promise<void> {
  const steps = build.options[key] ?? [];
  const usesCmd = process.platform === 'win32' || build.setup.toolchain.kit.isMsvc;
  const scripts =
    key === 'post-clean' ? steps.map((step) => [step]) : [usesCmd ? steps : await joinIncomplete(steps, build)];
  for (const script of scripts.filter(({ length }) => length > 0)) {
    const command = (jobs: number): string[] =>
      (usesCmd ? cmdCommand : shCommand)(script, build.setup.fieldsFor(jobs), build);
    const parallel = stringsIn([script, build.options.environment]).some((text) =>
      text.includes('{build_concurrency}'),
    );
    await (parallel ? build.runParallel(command, { title: key }) : build.run(command(1), { title: key }));
  }
}

function shCommand(steps: string[], fields: Fields): string[] {
  return [
    '/bin/sh',
    '-e',
    '-c',
    steps.map((step) => announceAndCheck(expandFieldsInStep(step, fields))).join('\n'),
    'sh',
  ];
}

function cmdCommand(steps: string[], fields: Fields, { setup }: Build): string[] {
  const lines = steps.flatMap((step) => [
    ...expandFields(step, fields).trimEnd().split('\n'),
    'if %errorlevel% neq 0 exit /b %errorlevel%',
  ]);
  const file = path.join(setup.work, 'steps.cmd');
  writeFile(file, ['@echo off', 'chcp 65001 >nul', ...lines, ''].join('\r\n'));
  return ['cmd', '/d', '/c', 'call', file];
}

// Wraps a step so that it is printed first, and ends the script if it fails. The shell's own options don't suffice: -x
// would print the values of variables, and -e alone goes on after `cd missing && make`.
function announceAndCheck(step: string): string {
  return [
    `printf '+ %s\\n' ${shellWord(step.trimEnd())}`,
    step,
    'needy_status=$?; [ $needy_status = 0 ] || exit $needy_status',
  ].join('\n');
}

/**
 * Joins steps that are only valid shell together. An `if`, a loop or a here-document may be spread over several steps,
 * and the lines that `announceAndCheck` adds must not come between those steps.
 */
async function joinIncomplete(steps: string[], build: Build): Promise<string[]> {
  const joined: string[] = [];
  let open: string[] = [];
  for (const step of steps) {
    open.push(step);
    const text = expandFieldsInStep(open.join('\n'), build.setup.fieldsFor(1));
    if (steps.length > 1 && (await build.ask(['/bin/sh', '-n', '-c', `{ :\n${text}\n}`])).status !== 0) continue;
    joined.push(open.join('\n'));
    open = [];
  }
  return open.length > 0 ? [...joined, open.join('\n')] : joined;
}
