import path from 'node:path';
import { NeedyError } from '../base/errors.js';
import { lastLines, runProcess } from '../host/processes.js';
import { withTemporaryFile } from '../host/temporary-file.js';
import { describeCompiler } from '../plan/describe-compiler.js';
import { openPinnedToolchain } from '../plan/open-pinned-toolchain.js';
import { kitFor } from '../plan/plan-toolchain.js';
import type { Run } from '../satisfy/run.js';
import type { Kit } from '../toolchain/kits/kit.js';
import { type Language, LANGUAGES } from '../toolchain/languages.js';
import type { InstalledToolchain } from '../toolchain/pinned/installed-toolchain.js';
import type { Target } from '../toolchain/targets.js';
import { attempt, type Finding, problemFrom } from './finding.js';
import { planIfLocked } from './plan-if-locked.js';

const SUBJECT = 'toolchain';
const WHOLE_TOOLCHAIN = 'pin one that brings its own, as "needy add --toolchain gcc" does (see docs/toolchains.md)';

/** What a toolchain may take from the machine, and what comes of that. No key covers these parts. */
const BORROWED = {
  hasOwnLibc:
    "this machine's C library, which is in no key. So builds differ between machines, a machine with an older glibc must build its own, and with another C library a cached build may not link or load",
  hasOwnCxxLibrary:
    "this machine's C++ library, which is in no key. So a cached build may not link or load on a machine with an older one",
  hasOwnBinutils:
    "this machine's linker or archiver, which are in no key. So builds differ between machines, every machine needs binutils, and an older linker may refuse a cached library",
};

/** Checks the toolchain that the library `name` holds, in place of this machine's compilers. It installs nothing. */
export async function checkPinnedToolchain(name: string, target: Target, run: Run): Promise<Finding[]> {
  const { checkout, workspace } = run;
  try {
    const library = (await planIfLocked([name], target, checkout))?.selected[0];
    const installed = library && workspace.holds(library) && (await openPinnedToolchain(checkout, target))!.installed;
    if (!installed) {
      const text = `${name} is pinned, and not installed yet; after "needy satisfy ${name}", doctor can check it`;
      return [{ subject: SUBJECT, level: 'ok', text }];
    }
    const kit = await kitFor({ target, needs: await checkout.needs(target) }, checkout);
    const languages = (['c', 'cxx'] as const).map((language) => checkCompiler(language, installed, kit, run));
    return [...describeParts(installed), ...(await Promise.all(languages))];
  } catch (error) {
    checkout.context.signal.throwIfAborted();
    return [problemFrom(SUBJECT, error)];
  }
}

function describeParts(installed: InstalledToolchain): Finding[] {
  const { name } = installed;
  const borrowed = (Object.keys(BORROWED) as (keyof typeof BORROWED)[]).filter((part) => !installed[part]);
  if (borrowed.length === 0)
    return [{ subject: SUBJECT, level: 'ok', text: `${name} is pinned, and has its own C library and binutils` }];
  return borrowed.map((part) => {
    const text = `${name} is pinned, but uses ${BORROWED[part]}`;
    return { subject: SUBJECT, level: 'warning', text, fix: WHOLE_TOOLCHAIN };
  });
}

async function checkCompiler(language: Language, installed: InstalledToolchain, kit: Kit, run: Run): Promise<Finding> {
  const { name, identity, commands, linkFlags } = installed;
  const { context } = run.checkout;
  const subject = `${LANGUAGES[language].title} compiler`;
  if (identity[language].family === 'missing')
    return { subject, level: 'warning', text: `${name} has none`, fix: `if a library needs one, ${kit.remedy}` };
  const { PATH, HOME, TMPDIR, XDG_CACHE_HOME, SYSTEMROOT } = context.environment;
  const environment = { PATH, HOME, TMPDIR, XDG_CACHE_HOME, SYSTEMROOT, ...kit.environment };
  // For a target without an operating system, a test program can't be linked, so it is only compiled.
  const flags = kit.cmake?.system === 'Generic' ? ['-c'] : linkFlags[language];
  return attempt(subject, async () => {
    const source = `main.${language === 'c' ? 'c' : 'cpp'}`;
    const { status, stderr } = await withTemporaryFile(source, 'int main(void) { return 0; }\n', (file) =>
      runProcess([...commands[language], file, ...flags], {
        environment,
        signal: context.signal,
        directory: path.dirname(file),
      }),
    );
    if (status === 0) return `${describeCompiler(identity[language])}, from ${name}`;
    throw new NeedyError('missing-tool', `that of ${name} cannot build a program: ${lastLines(stderr, 2).join(' ')}`, {
      hint: 'check the flags in "toolchains", and that this machine has whatever the toolchain does not bring',
    });
  });
}
