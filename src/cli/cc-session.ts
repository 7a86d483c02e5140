import path from 'node:path';
import type { ActionStore } from '../actions/action-store.js';
import type { Brief } from '../actions/broker.js';
import { workingFolderOf } from '../actions/compiler/compile-key.js';
import { InputFiles } from '../actions/input-files.js';
import { PathTokens } from '../actions/path-tokens.js';
import type { Session } from '../actions/session.js';
import { TieredStore } from '../actions/tiered-store.js';
import type { Context, Environment } from '../base/context.js';
import { ancestors, isWithin } from '../base/paths.js';
import { redact } from '../base/redact.js';
import { CacheTiers } from '../cache/tiers.js';
import { loadSettings } from '../config/load-settings.js';
import type { Claim } from '../host/claims.js';
import { isDirectory, readState, uniqueName } from '../host/files.js';
import { aliasesOf, findGitTop } from '../host/folders.js';
import * as fs from '../host/fs.js';
import { describeOutput, print } from '../host/output.js';
import { claimTemporaryFolder } from '../host/temporary-file.js';
import { findLayout } from '../needs/layout.js';
import { BROKER_VARIABLE } from '../toolchain/variables.js';
import { readSigningKey } from './signing-option.js';

/** A session, and the function that ends it. If the call stored something, `close` also tidies the local cache. */
export interface OpenSession {
  session: Session;
  close: (hasStored: boolean) => Promise<void>;
}

/**
 * Opens the settings and caches for one call of needy-cc. Inside a library's build, the Needy that runs the build
 * supplies the settings and reaches the caches. Otherwise this process opens both itself.
 */
export async function openSession(args: string[], environment: Environment, run: Session['run']): Promise<OpenSession> {
  const directory = process.cwd();
  let scratch: Claim | undefined;
  const temporary = (): string => path.join((scratch ??= claimTemporaryFolder()).path, uniqueName());
  let logFile = '';
  const log = (text: string): void => void (logFile && appendLog(logFile, text));
  const broker = environment[BROKER_VARIABLE];
  const brief = broker ? readState<Brief>(path.join(broker, 'brief.json')) : undefined;
  const { settings, folders, store, tidy } = brief
    ? { ...brief, store: (await import('../actions/broker.js')).brokeredStore(broker!), tidy: undefined }
    : await openCaches(args, directory, environment, temporary, log);
  logFile = settings['cc.log-file'];

  const session = {
    settings,
    store,
    files: new InputFiles(directory, Date.now()),
    tokens: new PathTokens(settings['cc.accuracy'] === 'strict' ? [] : folders),
    directory,
    environment,
    isTerminal: describeOutput(2) !== 0 && (await import('node:tty')).isatty(2),
    temporary,
    log,
    print,
    run,
  };
  return {
    session,
    async close(hasStored) {
      if (hasStored) await tidy?.();
      scratch?.release();
    },
  };
}

async function openCaches(
  args: string[],
  directory: string,
  environment: Environment,
  temporary: () => string,
  log: Session['log'],
): Promise<Brief & { store: ActionStore; tidy: () => Promise<void> }> {
  const emit: Context['emit'] = (event) => 'message' in event && log(event.message);
  const context = { directory, environment, signal: new AbortController().signal, interactive: false, emit };
  const layout = findLayout(directory);
  const checkout = layout && (await (await import('../plan/checkout.js')).openCheckout(context));
  const settings = { ...(checkout?.settings ?? (await loadSettings(directory, {}, context))), 'strict-cache': false };
  const needs = (await checkout?.needs(undefined)) ?? { caches: [], trustedKeys: undefined };
  const caches = new CacheTiers(settings, { enabled: true, publish: settings['cc.publish'], temporary }, context);
  const store = new TieredStore(caches, {
    settings,
    needs,
    signingKey: await readSigningKey({ options: {}, context }),
    temporary,
    context,
  });

  const base =
    settings['cc.base-directory'] ||
    (layout?.root ?? repositoryFor(args, [directory, workingFolderOf(directory, environment)]) ?? directory);
  const real = isDirectory(base) ? fs.realpathSync(base) : base;
  // If the user reached the folder through a symbolic link, the compiler's arguments hold the link's path.
  const aliases = aliasesOf(real, [base, ...ancestors(workingFolderOf(directory, environment))]);
  return { settings, folders: real === '/' ? [] : [real, ...aliases.slice(0, 1)], store, tidy: () => caches.tidy() };
}

/**
 * Returns the top of the git checkout, if an argument names a path in the checkout but outside the working folder. That
 * is the usual case for a compile in a build folder.
 */
function repositoryFor(args: string[], spellings: string[]): string | undefined {
  // The paths are compared only as text. Some are outputs, and any file that is looked at here counts as an input.
  const paths = args.flatMap((word) => /^(?:-\w+)?(\/.*)/s.exec(word)?.[1] ?? []);
  return spellings
    .map(findGitTop)
    .find((top, index) => top && paths.some((file) => isWithin(top, file) && !isWithin(spellings[index]!, file)));
}

function appendLog(file: string, text: string): void {
  try {
    fs.appendFileSync(
      file,
      `${new Date().toISOString()} ${process.pid} ${redact(text).replace(/(\0|\\u0000)\d(\0|\\u0000)/g, '{base}')}\n`,
    );
  } catch {
    // A log that can't be written must not fail a build.
  }
}
