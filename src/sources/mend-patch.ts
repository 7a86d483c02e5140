import { editAsByteText } from '../base/byte-text.js';

/**
 * A hunk ends in three lines of context, so at most three blank lines can have been trimmed. GNU patch has the same
 * limit.
 */
const MAX_LOST_LINES = 3;

/** Restores the white space that editors and web pages trim from the end of a patch. An intact patch is unchanged. */
export function mendPatch(content: Buffer): Buffer {
  return editAsByteText(content, (text) => {
    const header = [...text.matchAll(/^@@ -\d+(?:,(\d+))? \+\d+(?:,(\d+))? @@.*\r?\n/gm)].at(-1);
    const body = header ? text.slice(header.index + header[0].length) : '';
    // In a patch for a CRLF file, the hunk's lines end in CRLF, so the restored lines must too.
    const newline = /\r\n[^\n]*\n?$/.test(body) ? '\r\n' : '\n';
    const ended = text.endsWith('\n') ? text : text.replace(/\r$/, '') + newline;
    if (!header) return ended;

    const lines = ended
      .slice(header.index + header[0].length)
      .split(/\r?\n/)
      .slice(0, -1);
    const lost = (stated: string | undefined, sign: string): number =>
      Number(stated ?? 1) - lines.filter((line) => line === '' || line[0] === ' ' || line[0] === sign).length;
    const [before, after] = [lost(header[1], '-'), lost(header[2], '+')];
    return before === after && before > 0 && before <= MAX_LOST_LINES ? ended + ` ${newline}`.repeat(before) : ended;
  });
}
