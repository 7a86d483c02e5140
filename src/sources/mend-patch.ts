import { editAsByteText } from '../base/byte-text.js';

/** A hunk ends in three lines of context, so no more than that can have been blank. GNU patch has the same limit. */
const MAX_LOST_LINES = 3;

/** Gives a patch back the white space that editors and web pages trim from its end. A whole patch is left as it is. */
export function mendPatch(content: Buffer): Buffer {
  return editAsByteText(content, (text) => {
    const header = [...text.matchAll(/^@@ -\d+(?:,(\d+))? \+\d+(?:,(\d+))? @@.*\r?\n/gm)].at(-1);
    const body = header ? text.slice(header.index + header[0].length) : '';
    // The lines of a patch for a CRLF file end as that file's do.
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
