import { digestOf } from '../../base/digest.js';
import { memo } from '../../base/memo.js';
import type { InputFiles } from '../input-files.js';
import { Uncacheable } from '../session.js';

/** The name under which the macros of the command line are searched, as if they were a file. */
const OPTIONS = './(options)';

/**
 * How many answers each of two generations holds. An answer takes about 100 bytes, and a header has about five, so this
 * is a few megabytes, and enough for the headers of a large project.
 */
const MAX_ANSWERS = 30_000;

type Answers = Map<string, unknown>;

/** The answers about each text, by the text's digest. When `newer` is full, it takes the place of `older`. */
const kept = { newer: new Map<string, Answers>(), older: new Map<string, Answers>(), count: 0 };

function answersFor(digest: string): Answers {
  if (kept.count >= MAX_ANSWERS) Object.assign(kept, { newer: new Map(), older: kept.newer, count: 0 });
  return memo(kept.newer, digest, () => {
    const answers = kept.older.get(digest) ?? new Map<string, unknown>();
    kept.count += answers.size;
    return answers;
  });
}

/**
 * The texts that the preprocessor read for one compile, with one character for each byte. Most are headers that other
 * compiles read too, so what is learnt about a text is remembered by its digest, and the file need not be read again.
 */
export class SourceTexts {
  readonly names: string[];
  private readonly texts = new Map<string, string>();
  private readonly answers = new Map<string, Answers>();

  /** `definitions` holds a `#define` for each macro of the command line. */
  constructor(
    read: string[],
    definitions: string,
    private readonly files: InputFiles,
  ) {
    this.names = [...new Set([...read, OPTIONS])];
    this.texts.set(OPTIONS, definitions);
    this.answers.set(OPTIONS, answersFor(digestOf(definitions)));
  }

  /** Returns `answer(text)`. The answer must be plain JSON, and may depend only on the text and the question. */
  ask<T>(name: string, question: string, answer: (text: string) => T): T {
    const answers = this.answers.get(name) ?? this.open(name);
    if (!answers.has(question)) {
      // The copies matter, because a string that was cut from a text keeps the whole text in memory.
      const [asked, found] = JSON.parse(JSON.stringify([question, answer(this.textOf(name))])) as [string, T];
      answers.set(asked, found);
      kept.count++;
    }
    return answers.get(question) as T;
  }

  private open(name: string): Answers {
    const digest = this.files.digestOf(name);
    if (!digest) throw new Uncacheable('input-changed', name);
    return memo(this.answers, name, () => answersFor(digest));
  }

  private textOf(name: string): string {
    return memo(this.texts, name, () => {
      const [digest, bytes] = [this.files.digestOf(name), this.files.read(name)];
      if (!bytes || this.files.digestOf(name) !== digest) throw new Uncacheable('input-changed', name);
      return bytes.toString('latin1');
    });
  }
}
