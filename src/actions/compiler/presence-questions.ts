import path from 'node:path';
import { withoutComments } from '../../toolchain/without-comments.js';
import type { SourceTexts } from './source-texts.js';

/** How one text uses `__has_include`, or a macro that stands for it. */
interface Uses {
  /** The macros that hand on their argument to it. */
  aliases: string[];
  headers: { name: string; isQuoted: boolean }[];
}

/**
 * Lists the headers that `__has_include` is asked about, directly or through a macro that hands on its argument.
 * Returns undefined if some header's name can't be worked out, or if the code uses `#embed`.
 */
export function presenceQuestions(texts: SourceTexts): { name: string; beside: string | undefined }[] | undefined {
  const macros = new Set(['__has_include', '__has_include_next']);
  const questions = [];
  for (const macro of macros) {
    const question = `uses ${macro}`;
    for (const file of texts.names) {
      const uses = texts.ask(file, question, (text) => (text.includes(macro) ? findUses(macro, text) : 'none'));
      if (uses === 'unclear') return undefined;
      if (uses === 'none') continue;
      for (const alias of uses.aliases) macros.add(alias);
      for (const { name, isQuoted } of uses.headers)
        questions.push({ name, beside: isQuoted ? path.dirname(file) : undefined });
    }
  }
  return texts.names.some((file) => texts.ask(file, 'embeds', embeds)) ? undefined : questions;
}

function findUses(name: string, text: string): Uses | 'unclear' {
  const code = withoutComments(text);
  const uses: Uses = { aliases: [], headers: [] };
  for (const { 1: rest = '', index } of code.matchAll(new RegExp(`\\b${name}\\b(?=(.*))`, 'g'))) {
    const before = code.slice(code.lastIndexOf('\n', index) + 1, index);
    const [, macro, parameter] = /^\s*#\s*define\s+(\w+)(?:\(\s*(\w+)\s*\))?/.exec(before) ?? [];
    const [, angled, quoted, word] = /^\s*\(\s*(?:<([^>]+)>|"([^"]+)"|(\w+))\s*\)/.exec(rest) ?? [];
    if (/(\bdefined\s*\(?|#\s*(define|undef|(el)?ifn?def))\s*$/.test(before)) continue;
    if (macro && (word ? word === parameter : !rest.trim())) uses.aliases.push(macro);
    else if (angled ?? (quoted && !macro)) uses.headers.push({ name: angled ?? quoted!, isQuoted: !angled });
    else return 'unclear';
  }
  return uses;
}

function embeds(text: string): boolean {
  return /embed\b/.test(text) && /__has_embed|^\s*#\s*embed\b/m.test(withoutComments(text));
}
