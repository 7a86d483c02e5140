import { digestOf } from '../../base/digest.js';
import { memo } from '../../base/memo.js';
import type { InputFiles } from '../input-files.js';
import { Uncacheable } from '../session.js';

/** The name under which the macros of the command line are searched, as if they were a file. */
const OPTIONS = './(options)';

/**
 * How many answers each of two generations holds. An answer takes about 200 bytes, and a header has about five, so this
 * is a few megabytes, and enough for the headers of a large project.
 */
const MAX_ANSWERS = 20_000;

let [answers, olderAnswers] = [new Map<string, unknown>(), new Map<string, unknown>()];

/**
 * The texts that the preprocessor read for one compile, with one character for each byte. Most are headers that other
 * compiles read too, so what is learnt about a text is remembered by its digest, and the file need not be read again.
 */
export class SourceTexts {
  readonly names: string[];
  private readonly texts = new Map<string, string>();

  /** `definitions` holds a `#define` for each macro of the command line. */
  constructor(
    read: string[],
    private readonly definitions: string,
    private readonly files: InputFiles,
  ) {
    this.names = [...new Set([...read, OPTIONS])];
    this.texts.set(OPTIONS, definitions);
  }

  textOf(name: string): string {
    return memo(this.texts, name, () => {
      const bytes = this.files.read(name);
      if (!bytes) throw new Uncacheable('input-changed', name);
      return bytes.toString('latin1');
    });
  }

  /** Returns `answer(text)`. The answer must be plain JSON, and may depend only on the text and the question. */
  ask<T>(name: string, question: string, answer: (text: string) => T): T {
    const known = this.idOf(name, question);
    const remembered = answers.get(known);
    if (remembered !== undefined) return remembered as T;
    // The copy matters: a string that was cut from a text keeps the whole text in memory.
    const found = (olderAnswers.get(known) ?? JSON.parse(JSON.stringify(answer(this.textOf(name))))) as T;
    if (answers.size >= MAX_ANSWERS) [answers, olderAnswers] = [new Map<string, unknown>(), answers];
    // A file that changed before it was read has another digest by now.
    if (this.idOf(name, question) === known) answers.set(known, found);
    return found;
  }

  private idOf(name: string, question: string): string {
    return `${name === OPTIONS ? digestOf(this.definitions) : this.files.digestOf(name)}${question}`;
  }
}
