import type { Socket } from 'node:net';

// The server and launcher.c exchange frames. A frame is a letter, its length in four bytes (lowest first), and its
// content: words that each end in a zero byte, and then any raw bytes. A list is a count followed by that many words.
//
// To the server:
//   C  a call: PROTOCOL, the folder, 1 if stderr is a terminal, the list of the compiler and its arguments, the variables
//   E  a program has ended: its slot, its status (a signal is negative), the size of stdout; then stdout and stderr
//   D  the positions of the stamps that differ
//   S  asks for the status, and Q asks the server to leave. Each is answered with an S that holds JSON
// To the launcher:
//   R  run a program: a slot, 1 if it is the call's own compile, the list of changes to variables, the list of words
//   K  check these stamps, each of three words
//   U  run uncached, in place of the launcher: the same two lists
//   A  the answer: the status, the size of stdout; then stdout and stderr
//   L  a sign of life
// If the server hangs up before it answers, the launcher passes the call to needy-cc.

/** Raise this when the frames of a call change. A launcher of another number is turned away, and then built again. */
export const PROTOCOL = 1;

const HEAD_BYTES = 5;

export function frameOf(kind: string, words: (string | number)[], ...raw: Buffer[]): Buffer {
  const frame = Buffer.concat([Buffer.from(`${kind}0000${[...words, ''].join('\0')}`), ...raw]);
  frame.writeUInt32LE(frame.length - HEAD_BYTES, 1);
  return frame;
}

/** Calls `onFrame` for each whole frame that arrives. */
export function readFrames(socket: Socket, onFrame: (kind: string, content: Buffer) => void): void {
  let [chunks, size, wanted] = [[] as Buffer[], 0, HEAD_BYTES];
  socket.on('data', (chunk: Buffer) => {
    chunks.push(chunk);
    if ((size += chunk.length) < wanted) return;
    let rest = chunks.length === 1 ? chunk : Buffer.concat(chunks);
    while ((wanted = HEAD_BYTES + (rest.length < HEAD_BYTES ? 0 : rest.readUInt32LE(1))) <= rest.length) {
      onFrame(String.fromCharCode(rest[0]!), rest.subarray(HEAD_BYTES, wanted));
      rest = rest.subarray(wanted);
    }
    [chunks, size] = [rest.length > 0 ? [rest] : [], rest.length];
  });
}

/** Splits a frame's content into its first words and the raw bytes after them. */
export function takeWords(content: Buffer, count: number): { words: string[]; raw: Buffer } {
  const words = [];
  let at = 0;
  for (let end; words.length < count; at = end + 1)
    words.push(content.toString('utf8', at, (end = content.indexOf(0, at))));
  return { words, raw: content.subarray(at) };
}
