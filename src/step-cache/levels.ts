import path from 'node:path';
import { compareText } from '../base/canonical-json.js';
import type { Context } from '../base/context.js';
import type { Digest } from '../base/digest.js';
import { NeedyError } from '../base/errors.js';
import { isWithin, withSlashes } from '../base/paths.js';
import { redact } from '../base/redact.js';
import type { Key } from '../cache/object-keys.js';
import { homeFolder, resolveUserPath } from '../config/user-folders.js';
import { hashInputs } from '../distribution/receipt.js';
import { digestOfFile } from '../host/digest-of-file.js';
import { isDirectory, isFile, statOf } from '../host/files.js';
import { findExecutable } from '../host/find-executable.js';
import { findGitTop } from '../host/folders.js';
import { runProcess } from '../host/processes.js';
import { digestOfContent, listContent } from '../sources/directory.js';
import { hostTarget } from '../toolchain/targets.js';
import { findFork } from './find-fork.js';
import { findMatches, foreseeMatches, parseStepPath, type StepPath, textOf } from './step-path.js';

/** The levels from the most specific to the most general, which is the order in which a restore tries them. */
export const LEVELS = ['file', 'step', 'branch', 'pipeline', 'all'] as const;
export type Level = (typeof LEVELS)[number];

/** The pipeline, branch and CI step in which a command runs. */
export type Scope = Partial<Record<'pipeline' | 'branch' | 'step', string | undefined>>;

export interface StepRequest {
  /** The paths as the user wrote them. */
  paths: string[];
  manifests: string[];
  scope: Scope;
}

/** The paths that a CI step saves or restores, and their key at each level. */
export interface Subjects {
  /** The paths, in the order in which the keys list them. */
  paths: StepPath[];
  /**
   * The fork whose pull request is being built. It is in every key, so a fork's job replaces only that fork's objects.
   */
  fork: string | undefined;
  /** Returns the key for a level. Throws if the level needs something that is not known, such as the branch. */
  keyFor(level: Level): { key: Key; inputs: object };
  /**
   * Other keys that a restore also tries, best first: those of the paths as a shell would expand them, and in a fork's
   * job those of the project. A save never uses these keys.
   */
  alternatives(): Subjects[];
}

const NEEDS: Record<Level, (keyof Scope)[]> = {
  file: [],
  step: ['pipeline', 'step'],
  branch: ['pipeline', 'branch'],
  pipeline: ['pipeline'],
  all: [],
};

export async function describeSubjects(request: StepRequest, context: Context): Promise<Subjects> {
  const { directory, environment } = context;
  // Keys hold paths relative to the repository's top, because two projects in it may each have a node_modules.
  const top = findGitTop(directory) ?? directory;
  const labelOf = (file: string): string => {
    const [base, start] = isWithin(top, file)
      ? [top, '']
      : isWithin(homeFolder(environment), file)
        ? [homeFolder(environment), '~/']
        : [];
    return withSlashes(base ? start + (path.relative(base, file) || '.') : file);
  };
  const byLabel = (a: string, b: string): number => compareText(labelOf(a), labelOf(b));
  const manifests = [...new Set(request.manifests.flatMap((text) => manifestFiles(text, context)))]
    .sort(byLabel)
    .map((file) => [labelOf(file), digestOfManifestFile(file)]);
  const scope = await findScope(request.scope, context);
  const { platform, architecture } = hostTarget();

  function subjectsOf(given: StepPath[], fork: string | undefined): Subjects {
    const distinct = [...new Map(given.map((each) => [textOf(each), each])).values()];
    const isInside = (inner: StepPath, outer: StepPath): boolean =>
      outer !== inner && outer.pattern.length === 0 && isWithin(outer.root, inner.root);
    const paths = distinct
      .filter((each) => !distinct.some((other) => isInside(each, other)))
      .sort((a, b) => byLabel(textOf(a), textOf(b)));
    const hasWildcards = paths.some(({ pattern }) => pattern.length > 0);
    return {
      paths,
      fork,
      keyFor(level) {
        const unknown =
          level === 'file' && manifests.length === 0 ? 'manifest' : NEEDS[level].find((name) => !scope[name]);
        if (unknown)
          throw new NeedyError('usage', `the level "${level}" needs a ${unknown}`, { hint: `give --${unknown}` });
        // The names are hashed as JSON and not joined, so two different sets of names can't give the same key.
        const names = Object.fromEntries(NEEDS[level].map((name) => [name, scope[name]]));
        const inputs = {
          revision: 1,
          level,
          platform,
          architecture,
          paths: paths.map((each) => labelOf(textOf(each))),
          ...names,
          ...(level === 'file' && { manifests }),
          ...(hasWildcards && { wildcards: true }),
          ...(fork !== undefined && { fork }),
        };
        return { key: { namespace: `_steps/${level}`, platform, architecture, hash: hashInputs(inputs) }, inputs };
      },
      alternatives() {
        // If a pattern is not quoted, the shell expands it for a save. For a restore nothing matches yet, so the shell
        // passes the pattern itself. The restore therefore also tries the paths that the save probably got.
        const foreseen = hasWildcards ? paths.map(foreseeMatches) : [[]];
        const expanded = foreseen.flat().map((root) => ({ root, pattern: [] }));
        const forms = foreseen.every((files) => files.length > 0) ? [paths, expanded] : [paths];
        const owners = fork === undefined ? [undefined] : [fork, undefined];
        return owners.flatMap((owner) => forms.map((form) => subjectsOf(form, owner))).slice(1);
      },
    };
  }

  return subjectsOf(
    request.paths.map((text) => parseStepPath(text, context)),
    findFork(environment),
  );
}

/**
 * Returns the files that a `--manifest` stands for. If nothing matches, returns the path itself for the error to show.
 */
function manifestFiles(text: string, context: Context): string[] {
  const file = resolveUserPath(text, context.directory, context.environment);
  const matches = statOf(file) ? [] : findMatches(parseStepPath(text, context));
  return matches.length > 0 ? matches : [file];
}

function digestOfManifestFile(file: string): Digest {
  if (isFile(file)) return digestOfFile(file);
  if (isDirectory(file)) return digestOfContent(listContent(file, [], { dotFiles: true }));
  throw new NeedyError('usage', `--manifest names nothing: ${file}`, {
    hint: 'give a file or a folder, such as a lock file',
  });
}

/** Finds the pipeline, branch and step. Flags take precedence, then the CI service's variables, then git. */
async function findScope(given: Scope, context: Context): Promise<Scope> {
  const { environment: set, directory } = context;
  const ask = async (...args: string[]): Promise<string | undefined> => {
    const git = findExecutable('git', set);
    const answer = git ? await runProcess([git, ...args], { ...context, directory }) : undefined;
    return answer?.status === 0 ? answer.stdout.trim() : undefined;
  };
  const workflow = set.GITHUB_REPOSITORY && [set.GITHUB_REPOSITORY, set.GITHUB_WORKFLOW ?? []].flat().join('/');
  return {
    pipeline:
      given.pipeline ||
      set.BUILDKITE_PIPELINE_SLUG ||
      workflow ||
      set.CI_PROJECT_PATH ||
      redact(
        (await ask('remote', 'get-url', 'origin')) ?? path.basename((await ask('rev-parse', '--show-toplevel')) ?? ''),
      ),
    branch:
      given.branch ||
      set.BUILDKITE_BRANCH ||
      set.GITHUB_HEAD_REF ||
      set.GITHUB_REF_NAME ||
      set.CI_COMMIT_REF_NAME ||
      (await ask('symbolic-ref', '--short', 'HEAD')),
    step: given.step || set.BUILDKITE_STEP_KEY || set.BUILDKITE_LABEL || set.GITHUB_JOB || set.CI_JOB_NAME,
  };
}
