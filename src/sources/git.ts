import path from 'node:path';
import type { Context, Environment } from '../base/context.js';
import { missingTool, NeedyError } from '../base/errors.js';
import { withoutCredentials } from '../base/redact.js';
import { escapeWithin } from '../base/shell.js';
import { findExecutable } from '../host/find-executable.js';
import { lastLines, type ProcessResult, runProcess } from '../host/processes.js';
import { isLocalRepository } from '../needs/define-library.js';

/** A git hook that runs Needy sets these for its own repository. A template could add attributes to a new clone. */
const REPOSITORY_VARIABLES =
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX|NAMESPACE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|DEFAULT_HASH|TEMPLATE_DIR)$/;

/** The user's own settings must not change the files that a commit gives. */
const FIXED_SETTINGS = {
  'core.autocrlf': 'false',
  'core.eol': 'lf',
  'core.hooksPath': '/dev/null',
  'core.attributesFile': '/dev/null',
  'core.fsmonitor': 'false',
  'gc.auto': '0',
  'init.defaultObjectFormat': 'sha1',
  'init.templateDir': '',
  'submodule.active': '.',
  // Needy updates the submodules itself. A checkout that recursed would fail on those that are not cloned yet.
  'submodule.recurse': 'false',
  'fetch.recurseSubmodules': 'false',
  'clone.defaultRemoteName': 'origin',
  'clone.rejectShallow': 'false',
  'maintenance.auto': 'false',
  ...(process.platform !== 'win32' && { 'core.symlinks': 'true' }),
  'advice.detachedHead': 'false',
};

export interface GitOptions {
  directory: string;
  /** The remote's URL. Credentials in it reach git through its environment, so that no clone stores them. */
  url?: string;
  offline?: boolean;
  environment?: Environment;
}

/** Git, in one folder, with the user's credentials. */
export class Git {
  private readonly program: string;
  private readonly environment: Environment;

  constructor(
    private readonly options: GitOptions,
    private readonly context: Context,
  ) {
    const program = findExecutable('git', context.environment);
    if (!program) throw missingTool('git', options.url ? `fetch ${options.url}` : 'apply patches');
    this.program = program;
    this.environment = gitEnvironment(options, context);
  }

  attempt(args: string[], input?: Buffer): Promise<ProcessResult> {
    const { signal, interactive } = this.context;
    const { directory } = this.options;
    // A prompt for a password needs the terminal, which a supervised process gives up.
    return runProcess([this.program, ...args], {
      directory,
      environment: this.environment,
      signal,
      input,
      supervised: !interactive,
    });
  }

  async succeeds(...args: string[]): Promise<boolean> {
    return (await this.attempt(args)).status === 0;
  }

  async run(...args: string[]): Promise<string> {
    return this.outputOf(args, await this.attempt(args));
  }

  async runWithInput(input: string, ...args: string[]): Promise<string> {
    return this.outputOf(args, await this.attempt(args, Buffer.from(input)));
  }

  private outputOf(args: string[], { status, stdout, stderr }: ProcessResult): string {
    if (status === 0) return stdout.trimEnd();
    throw new NeedyError('source', `git ${args[0]} failed for ${this.options.url ?? this.options.directory}`, {
      detail: lastLines(stderr, 10),
      hint: this.options.offline
        ? 'Needy is offline; run it once with the network'
        : 'check that git itself can fetch from there',
    });
  }
}

/**
 * Git, in a clone that Needy made. In a container's mount even a new clone may belong to another user, and git refuses
 * such a repository if it finds it by searching. So the repository is named outright, which works in every version.
 */
export function gitInClone(options: Omit<GitOptions, 'environment'>, context: Context): Git {
  return new Git({ ...options, environment: { GIT_DIR: '.git' } }, context);
}

function gitEnvironment({ directory, url = '', offline, environment }: GitOptions, context: Context): Environment {
  const settings = Object.entries<string>(FIXED_SETTINGS);
  const server = /^[a-z+]+:\/\/[^/]*\//i.exec(url)?.[0] ?? '';
  if (storedUrl(url) !== url) settings.push([`url.${server}.insteadOf`, withoutCredentials(server)]);
  // Git refuses submodules at local paths, which only a local repository has reason to name.
  if (url && isLocalRepository(url)) settings.push(['protocol.file.allow', 'always']);

  const inherited = Object.entries(context.environment).filter(([name]) => !REPOSITORY_VARIABLES.test(name));
  // This is how git hands its own -c options on. Unlike GIT_CONFIG_COUNT, it works before 2.31.
  const parameters = settings.map(([key, value]) => `'${escapeWithin("'", `${key}=${value}`)}'`);
  // That form ends a key at its first "=", which a password may hold.
  const awkward = settings.find(([key]) => key.includes('='));
  const first = Number(context.environment.GIT_CONFIG_COUNT) || 0;
  return {
    ...Object.fromEntries(inherited),
    GIT_CONFIG_PARAMETERS: [
      context.environment.GIT_CONFIG_PARAMETERS || [],
      parameters.filter((_, index) => settings[index] !== awkward),
    ]
      .flat()
      .join(' '),
    ...(awkward && {
      GIT_CONFIG_COUNT: String(first + 1),
      [`GIT_CONFIG_KEY_${first}`]: awkward[0],
      [`GIT_CONFIG_VALUE_${first}`]: awkward[1],
    }),
    // A damaged clone must never send git up to the user's own repository.
    GIT_CEILING_DIRECTORIES: path.dirname(directory),
    GIT_LFS_SKIP_SMUDGE: '1',
    ...(!context.interactive && { GIT_TERMINAL_PROMPT: '0' }),
    ...(offline && { GIT_ALLOW_PROTOCOL: 'file' }),
    ...environment,
  };
}

/** The URL as a clone may keep it. The user of an SSH URL is no secret. */
export function storedUrl(url: string): string {
  return /^https?:/i.test(url) ? withoutCredentials(url) : url;
}
