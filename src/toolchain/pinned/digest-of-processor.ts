import os from 'node:os';
import { digestOf } from '../../base/digest.js';
import { isFile } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { noteEffect } from '../../host/observer.js';

/** Returns a digest of this machine's processor and its features, which decide what `-march=native` means. */
export function digestOfProcessor(): string {
  // No stamp of a file shows that the processor has changed, so this run must not be recorded.
  noteEffect();
  const facts = isFile('/proc/cpuinfo') ? fs.readFileSync('/proc/cpuinfo', 'latin1') : '';
  const lines = facts.match(/^(flags|Features|model|cpu family|CPU part|isa)\s*:.*/gm) ?? [];
  return digestOf(JSON.stringify([os.cpus()[0]?.model, [...new Set(lines)]]));
}
