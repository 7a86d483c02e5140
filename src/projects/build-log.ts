import { redact } from '../base/redact.js';
import { writeFile } from '../host/files.js';
import * as fs from '../host/fs.js';

const ENDING_LINES = 25;
const MAX_SHOWN_COLUMNS = 400;

/** Output with no line end is written out once it passes this length, so that memory stays bounded. */
const MAX_PENDING = 1 << 16;

/** Shorter secrets are not masked, because masking a value such as "1" or "true" would blot out ordinary text. */
const MIN_SECRET_LENGTH = 6;

/** Writes a build's output to its log file, a line at a time, with secrets masked. */
export class BuildLog {
  private readonly descriptor: number;
  private pending = '';
  private recent: string[] = [];
  private firstError: string | undefined;

  constructor(
    readonly file: string,
    private readonly secrets: string[],
    private readonly onText: (text: string) => void,
    /** Changes the text before it is logged or shown. */
    private readonly rewrite = (text: string): string => text,
  ) {
    writeFile(file, '');
    this.descriptor = fs.openSync(file, 'a');
  }

  write(text: string): void {
    this.pending += text;
    const end = this.pending.length > MAX_PENDING ? this.pending.length : this.pending.lastIndexOf('\n') + 1;
    if (end === 0) return;
    const clean = this.secrets
      .filter((secret) => secret.length >= MIN_SECRET_LENGTH)
      .reduce((shown, secret) => shown.replaceAll(secret, '***'), redact(this.rewrite(this.pending.slice(0, end))));
    this.pending = this.pending.slice(end);
    const lines = clean.trimEnd().split(/\r?\n/);
    this.firstError ??= lines.find((line) => /:\d+: (fatal )?error: /.test(line));
    this.recent = [...this.recent, ...lines].slice(-ENDING_LINES);
    this.onText(clean);
    try {
      fs.writeFileSync(this.descriptor, clean);
    } catch {
      // A failed write is ignored. On a full disk the build itself will fail, and its last lines are still shown.
    }
  }

  /** Returns the last lines of output. If the compiler's first error is not among them, that error is put first. */
  ending(): string[] {
    if (this.pending) this.write('\n');
    const earlier = this.firstError && !this.recent.includes(this.firstError) ? [this.firstError, '...'] : [];
    return [...earlier, ...this.recent].map((line) =>
      line.length > MAX_SHOWN_COLUMNS ? `${line.slice(0, MAX_SHOWN_COLUMNS)}...` : line,
    );
  }

  close(): void {
    if (this.pending) this.write('\n');
    fs.closeSync(this.descriptor);
  }
}
