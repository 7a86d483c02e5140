import type { Ora } from 'ora';
import { formatSeconds, formatSize } from '../base/units.js';
import type { Terminal } from './terminal.js';

/** How long to wait before showing the spinner. Work that ends sooner doesn't pay for loading the spinner's module. */
const DELAY_MS = 150;
const REFRESH_MS = 100;

interface Row {
  activity: string;
  amount: string;
  startedAt: number;
}

/** Shows a line for each library in progress, and redraws those lines in place below all other output. */
export class Progress {
  private readonly rows = new Map<string, Row>();
  private spinner: Ora | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(private readonly terminal: Terminal) {}

  show(label: string, activity: string): void {
    this.rows.set(label, { activity, amount: '', startedAt: this.rows.get(label)?.startedAt ?? performance.now() });
    this.timer ??= setTimeout(() => void this.start(), DELAY_MS).unref();
  }

  transfer(label: string, bytes: number, total: number | undefined): void {
    this.setAmount(label, total ? `${formatSize(bytes)} of ${formatSize(total)}` : formatSize(bytes));
  }

  /** Reads a build's output, and shows the progress counter that Ninja or CMake's Makefiles print. */
  output(label: string, text: string): void {
    const counter = [...text.matchAll(/^\[ *(\d+\/\d+|\d+%)\]/gm)].at(-1)?.[1];
    if (counter) this.setAmount(label, counter);
  }

  remove(label: string): void {
    this.rows.delete(label);
    this.draw();
  }

  print(text: string): void {
    this.spinner?.stop();
    this.terminal.write(text);
    this.draw();
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
    this.spinner?.stop();
    this.spinner = undefined;
  }

  private setAmount(label: string, amount: string): void {
    const row = this.rows.get(label);
    if (row) row.amount = amount;
  }

  private async start(): Promise<void> {
    const { default: ora } = await import('ora');
    if (this.isClosed) return;
    // The spinner leaves standard input alone, because git may prompt there. It doesn't hide the cursor, because a
    // killed process couldn't bring the cursor back.
    this.spinner = ora({
      stream: this.terminal.stream,
      isEnabled: true,
      discardStdin: false,
      hideCursor: false,
      color: false,
    });
    this.timer = setInterval(() => this.draw(), REFRESH_MS).unref();
  }

  private draw(): void {
    if (!this.spinner) return;
    if (this.rows.size === 0) return void this.spinner.stop();
    const { columns, rows: height } = this.terminal.stream;
    const width = Math.max(...[...this.rows.keys()].map((label) => label.length));
    const lines = [...this.rows].map(([label, { activity, amount, startedAt }]) =>
      [label.padEnd(width), `${activity} ${amount}`.trim(), formatSeconds((performance.now() - startedAt) / 1000)].join(
        '  ',
      ),
    );
    const room = Math.max(1, height - 3);
    const shown = lines.length > room ? [...lines.slice(0, room), `and ${lines.length - room} more`] : lines;
    this.spinner.text = shown.map((line) => line.slice(0, Math.max(1, columns - 3))).join('\n  ');
    if (!this.spinner.isSpinning) this.spinner.start();
  }
}
