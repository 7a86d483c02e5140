import { styleText } from 'node:util';
import type { Environment } from '../base/context.js';

export type Style = 'red' | 'yellow' | 'green' | 'cyan' | 'dim' | 'bold';

/** Writes to standard error, where all output except a command's data goes. */
export class Terminal {
  /** Whether lines can be redrawn in place, as for a spinner. */
  readonly isLive: boolean;
  private readonly hasColor: boolean;

  constructor(
    readonly stream: NodeJS.WriteStream,
    environment: Environment,
    private readonly onWrite: (text: string) => void,
  ) {
    const isCapable = stream.isTTY === true && environment.TERM !== 'dumb';
    this.isLive = isCapable && !environment.CI && stream.columns > 0;
    this.hasColor = !environment.NO_COLOR && (environment.FORCE_COLOR ? environment.FORCE_COLOR !== '0' : isCapable);
  }

  paint(style: Style, text: string): string {
    return this.hasColor ? styleText(style, text, { validateStream: false }) : text;
  }

  write(text: string): void {
    this.onWrite(text);
    this.stream.write(text);
  }
}
