import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { BUILDER, giveToBuilder } from './work-folder.js';

/** Enough to hold a compiler's or a linker's error with the command that gave it. */
const TAIL_LINES = 40;

function tailOf(text) {
  const lines = text.trimEnd().split('\n').slice(-TAIL_LINES);
  return lines.map((line) => (line.length > 400 ? `${line.slice(0, 400)}…` : line)).join('\n');
}

/**
 * Creates a folder with some files in it, and returns a function that runs a command there. The command runs as the
 * user who builds, with none of the caller's variables. The function returns its output, or throws if it fails.
 */
export function openProject(folder, files, { variables, log, deadline }) {
  fs.mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), content);
  giveToBuilder(folder);

  return async (words, more = {}) => {
    deadline?.throwIfAborted();
    const line = [...Object.entries(more).map(([name, value]) => `${name}=${value}`), ...words].join(' ');
    fs.appendFileSync(log, `\n${folder}$ ${line}\n`);
    const options = { cwd: folder, env: { ...variables, ...more }, stdio: ['ignore', 'pipe', 'pipe'], ...BUILDER };
    const child = spawn(words[0], words.slice(1), options);
    const output = { stdout: '', both: '' };
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => {
        fs.appendFileSync(log, text);
        output.both += text;
        if (stream === child.stdout) output.stdout += text;
      });
    }
    const stop = () => child.kill();
    deadline?.addEventListener('abort', stop);
    const [status, signal] = await once(child, 'close');
    deadline?.removeEventListener('abort', stop);
    deadline?.throwIfAborted();
    if (status !== 0)
      throw new Error(`${tailOf(line)}\nended with ${signal ?? `status ${status}`}:\n${tailOf(output.both)}`);
    return output.stdout;
  };
}
