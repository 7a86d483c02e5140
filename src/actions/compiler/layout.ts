import path from 'node:path';
import { digestOf } from '../../base/digest.js';
import type { SettingValues } from '../../config/settings-table.js';
import { withoutComments } from '../../toolchain/without-comments.js';
import type { Session } from '../session.js';
import type { Tool } from './identify-tool.js';
import { type Compile, hasTrait } from './parse-arguments.js';
import type { SourceTexts } from './source-texts.js';

// If a result can't depend on comments and spacing, Needy still finds it after an edit that changes only comments and
// spacing.

/**
 * Whether the options and settings let a compile's key ignore comments and spacing. Some options don't: debug
 * information and sanitizers record columns, and some warnings read comments and indentation.
 */
export function ignoresLayout(compile: Compile, { addsOptions }: Tool, settings: SettingValues): boolean {
  const readsLayout = hasTrait(compile, 'reads-layout');
  return (
    settings['cc.accuracy'] === 'sloppy' || (settings['cc.accuracy'] === 'default' && !readsLayout && !addsOptions)
  );
}

/**
 * Whether the code itself makes spacing matter. A pragma can turn a warning on, and Clang names a lambda by its column.
 */
export function codeReadsLayout(code: string, { family }: Tool): boolean {
  return (
    /#pragma \w+ diagnostic (warning|error)/.test(code) || (family === 'clang' && code.includes('__PRETTY_FUNCTION__'))
  );
}

/** Digests a source without its comments and spacing. */
export function digestOfCode(text: string): string {
  return digestOf(withoutComments(text).replace(/\s+/g, ''));
}

/**
 * For Clang, digests each file as it was before macros were expanded. Clang gives fewer warnings for code that comes
 * from a macro, and the preprocessed text doesn't show which code did.
 */
export function digestsBeforeExpansion(texts: SourceTexts, { family }: Tool, { files, tokens }: Session): string[] {
  const isSystem = (name: string): boolean => path.isAbsolute(name) && tokens.hide(name) === name;
  return family === 'clang'
    ? texts.names.map((name) =>
        isSystem(name)
          ? files.digestOf(name)!
          : texts.ask(name, `code ${tokens.folders.join()}`, (text) => digestOfCode(tokens.hide(text))),
      )
    : [];
}
