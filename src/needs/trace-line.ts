import type { DescribeLine } from '../documents/document.js';

// Private-use characters, which pass through a template as plain text.
const MARK = /\uE000(\d+)\uE001/g;
const TAG = /(\{%[-+]?\s*raw\s*[-+]?%\}|\{\{[^]*?\}\}|\{%[^]*?%\}|\{#[^]*?#\})/;

/**
 * Returns a function that finds which line of the template gave a line of the rendered text. That function renders the
 * template again with a mark on each line. If the marks change the result, or an expression made the line, it names and
 * shows the rendered line instead.
 */
export function traceLine(
  text: string,
  rendered: string,
  label: string,
  render: (text: string) => string,
): DescribeLine {
  return (line) => {
    let marked = '';
    try {
      marked = render(markLines(text));
    } catch {
      // The marks got in the template's way, so the rendered line will have to do.
    }
    const markedLine = marked.replace(MARK, '') === rendered ? marked.split('\n')[line - 1] : undefined;
    const [mark] = markedLine?.matchAll(MARK) ?? [];
    if (mark) return { place: `${label}:${mark[1]}` };
    return {
      place: `${label} (line ${line} as rendered)`,
      detail: [`${line} | ${rendered.split('\n')[line - 1] ?? ''}`],
    };
  };
}

/** Marks go before visible text only, where they can't affect how white space is trimmed. */
function markLines(text: string): string {
  let line = 1;
  return text
    .split(TAG)
    .map((part, index) => {
      if (index % 2 === 0) {
        return part.replace(/\n|\S[^\n]*/g, (piece) =>
          piece === '\n' ? (line++, piece) : `\uE000${line}\uE001${piece}`,
        );
      }
      line += part.split('\n').length - 1;
      return part;
    })
    .join('');
}
