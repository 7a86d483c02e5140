import { toByteText } from '../../base/byte-text.js';
import { digestOf } from '../../base/digest.js';
import { withoutComments } from '../../toolchain/without-comments.js';
import { type Session, Uncacheable } from '../session.js';
import type { Tool } from './identify-tool.js';
import { codeReadsLayout, digestsBeforeExpansion, ignoresLayout } from './layout.js';
import { type ListedInputs, listInputs } from './list-inputs.js';
import { type Compile, makesPrecompiled } from './parse-arguments.js';
import type { Preprocessed } from './preprocess.js';
import { SourceTexts } from './source-texts.js';

/** What is known of a compile's inputs once the preprocessor has run. */
export interface Examination {
  list: ListedInputs['list'];
  /** False if only the preprocessor can tell whether a result still holds. */
  isComplete: boolean;
  /** The precompiled headers that the compiler may read. */
  precompiled: string[];
  /** A digest of the preprocessed text and of the names of the files that were read. */
  text: string;
  /** A digest of the preprocessed text and of the bytes of every file that was read. */
  exact: string;
  /** A digest that ignores comments and spacing. Undefined if even a result without warnings could depend on them. */
  loose: string | undefined;
  /** Whether the code itself can see the checkout's path. */
  seesPath: boolean;
  read: string[];
  /** Whether a #line may make a warning quote a file that was not read. */
  namesOtherFiles: boolean;
}

const TIME = /\d\d:\d\d:\d\d|[A-Z][a-z]{2} [ \d]\d \d{4}/g;
const TIME_MACRO = /__(TIME|DATE|TIMESTAMP)__/;

/**
 * Digests a compile's inputs from the preprocessor's output. Throws Uncacheable if the result depends on something that
 * can't be hashed, such as the time.
 */
export function examine(compile: Compile, tool: Tool, found: Preprocessed, session: Session): Examination {
  const { files, tokens, settings } = session;
  // A macro that is defined on the command line may use any other macro, so its text is searched as if it were a file.
  const defined = compile.options.flatMap(
    ({ words }) => /^[-/](?:Wp,-|clang:-)?D(.*)/s.exec(words.join(''))?.[1]?.replace('=', ' ') ?? [],
  );
  const texts = new SourceTexts(found.read, defined.map((text) => `#define ${text}`).join('\n'), files);
  const { list, isComplete, precompiled } = listInputs(compile, tool, found, texts, session);

  const code = found.text.replace(/^# \d+ ".*/gm, '');
  const isSloppy = settings['cc.accuracy'] === 'sloppy';
  const mentions = (pattern: RegExp): boolean =>
    texts.names.some((name) => texts.ask(name, pattern.source, (text) => pattern.test(text)));
  if (!isSloppy && compile.language !== 'assembler' && usesTime(code, texts)) throw new Uncacheable('time-macro');
  if (/\.incbin\b|\.include(\s|\\t)*[\\"]/i.test(code.replace(/"\s*"/g, ''))) throw new Uncacheable('assembler-input');
  if (mentions(/\b(GCC|clang)\s+dependency\s*\\?["<]/)) throw new Uncacheable('pragma-dependency');

  const text = digestOf(
    Buffer.concat([
      tokens.hideIn(Buffer.from(found.text, 'latin1')),
      Buffer.from(JSON.stringify(found.read.map((name) => tokens.hide(name)))),
    ]),
  );
  const maps = compile.options.flatMap(
    ({ words }) => /^-f(?:file|macro)-prefix-map=([^=]*)/.exec(words[0]!)?.[1] ?? [],
  );
  const isExposed = (name: string): boolean =>
    tokens.hide(name) !== name && !maps.some((from) => name.startsWith(from));
  // The header that CMake precompiles names the others by their absolute paths, which the code can't see.
  const seen = precompiled.length > 0 || makesPrecompiled(compile) ? code.replace(/^#include ".*/gm, '') : code;
  const asksPlace = /__builtin_(FILE|COLUMN|source_location)\b/.test(code);
  const forgivesLayout =
    compile.language !== 'assembler' &&
    ignoresLayout(compile, tool, settings) &&
    !found.hasWarnings &&
    !asksPlace &&
    !codeReadsLayout(code, tool);
  const loose = forgivesLayout ? digestOf([text, ...digestsBeforeExpansion(texts, tool, session)].join()) : undefined;
  return {
    list,
    isComplete,
    precompiled,
    text,
    exact: digestOf(JSON.stringify([text, list.files])),
    loose: isSloppy ? text : loose,
    seesPath:
      tokens.folders.some((folder) => seen.includes(toByteText(folder))) || (asksPlace && found.read.some(isExposed)),
    read: found.read,
    namesOtherFiles: mentions(/^[ \t]*#[ \t]*(line[ \t]+)?\d+[ \t]+"/m),
  };
}

/**
 * Whether a time macro may have been expanded. A date or a time in the code is harmless if a source holds the same text
 * and no code names such a macro.
 */
function usesTime(code: string, texts: SourceTexts): boolean {
  const times = [...new Set(code.match(TIME))];
  const namesMacro = (text: string): boolean => TIME_MACRO.test(text) && TIME_MACRO.test(withoutComments(text));
  const isWritten = (literal: string): boolean =>
    texts.names.some((name) => texts.ask(name, `holds ${literal}`, (text) => text.includes(literal)));
  return (
    times.length > 0 && (texts.names.some((name) => texts.ask(name, 'time', namesMacro)) || !times.every(isWritten))
  );
}
