import { unreadable } from '../read-manifest-text.js';

export interface Token {
  kind: 'string' | 'format' | 'word' | 'number' | 'sign';
  /** A string's text is without its quotes. */
  text: string;
  line: number;
}

/** One logical line. If it ends in a colon, that colon is left out and the block below it is its body. */
export interface Statement {
  tokens: Token[];
  body: Statement[];
  line: number;
}

const TOKEN =
  /([ \t\f]+|#.*|\\\n)|(\n)|([rRbBuUfF]{0,2})("""(?:\\[^]|[^\\])*?"""|'''(?:\\[^]|[^\\])*?'''|"(?!"")(?:\\[^]|[^\\"\n])*"|'(?!'')(?:\\[^]|[^\\'\n])*')|([\p{L}_][\p{L}\d_]*)|(\d[\w.]*)|(\*\*|->|[=!<>+:|-]=|[^"'])/uy;
const BLOCK_WORDS = /^(if|elif|else|for|while|def|class|try|except|finally|with)$/;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/** Splits Python into statements and blocks. It checks only strings, brackets and indentation. */
export function parsePython(text: string, label: string): Statement[] {
  const top: Statement[] = [];
  const blocks = [{ indent: 0, body: top }];
  let opener: Statement | undefined;
  for (const { tokens, indent } of logicalLines(text, label)) {
    const { line } = tokens[0]!;
    if (opener && indent > blocks.at(-1)!.indent) blocks.push({ indent, body: opener.body });
    else if (opener)
      throw unreadable(`${label}:${line}`, 'a block is missing above this line', 'check the indentation');
    while (indent < blocks.at(-1)!.indent) blocks.pop();
    if (indent !== blocks.at(-1)!.indent)
      throw unreadable(`${label}:${line}`, 'this line is indented like no block above it', 'check the indentation');

    const isBlock = tokens[0]!.kind === 'word' && BLOCK_WORDS.test(tokens[0]!.text);
    const colon = isBlock || isSign(tokens.at(-1), ':') ? indexAtTop(tokens, ':') : -1;
    if (isBlock && colon < 0)
      throw unreadable(`${label}:${line}`, `this "${tokens[0]!.text}" has no colon`, 'end the line with :');
    const statement = {
      tokens: colon < 0 ? tokens : tokens.slice(0, colon),
      body: colon < 0 ? [] : simpleStatements(tokens.slice(colon + 1)),
      line,
    };
    blocks.at(-1)!.body.push(...(colon < 0 ? simpleStatements(tokens) : [statement]));
    opener = colon === tokens.length - 1 ? statement : undefined;
  }
  return top;
}

function simpleStatements(tokens: Token[]): Statement[] {
  if (tokens.length === 0) return [];
  const end = indexAtTop(tokens, ';');
  const first = { tokens: end < 0 ? tokens : tokens.slice(0, end), body: [], line: tokens[0]!.line };
  return end < 0 ? [first] : [first, ...simpleStatements(tokens.slice(end + 1))];
}

function isSign(token: Token | undefined, text: string): boolean {
  return token?.kind === 'sign' && token.text === text;
}

/** Finds the first sign or word with this text that is outside all brackets. */
export function indexAtTop(tokens: Token[], text: string): number {
  let depth = 0;
  return tokens.findIndex((token) => {
    if (token.kind === 'string' || token.kind === 'format') return false;
    if (depth === 0 && token.text === text) return true;
    if (token.kind === 'sign') depth += '([{'.includes(token.text) ? 1 : ')]}'.includes(token.text) ? -1 : 0;
    return false;
  });
}

function* logicalLines(source: string, label: string): Generator<{ tokens: Token[]; indent: number }> {
  const text = `${source}\n`;
  const pattern = new RegExp(TOKEN);
  const open: Token[] = [];
  let [tokens, indent, line]: [Token[], number, number] = [[], 0, 1];
  while (pattern.lastIndex < text.length) {
    const match = pattern.exec(text);
    if (!match) throw unreadable(`${label}:${line}`, 'a string is not closed', 'add its closing quote');
    const [whole, space, newline, prefix = '', string, word, number] = match;
    if (newline && open.length === 0) {
      if (tokens.length > 0) yield { tokens, indent };
      [tokens, indent] = [[], 0];
    } else if (space && tokens.length === 0) indent += space.replaceAll('\t', ' '.repeat(8)).length;
    else if (string) {
      const quote = /^("""|''')/.test(string) ? 3 : 1;
      tokens.push({ kind: /f/i.test(prefix) ? 'format' : 'string', text: string.slice(quote, -quote), line });
    } else if (!space && !newline) {
      tokens.push({ kind: word ? 'word' : number ? 'number' : 'sign', text: whole, line });
      if (/^[([{]$/.test(whole)) open.push(tokens.at(-1)!);
      else if (/^[)\]}]$/.test(whole) && CLOSERS[open.pop()?.text ?? ''] !== whole)
        throw unreadable(`${label}:${line}`, `this ${whole} closes no bracket`, 'check the brackets above it');
    }
    line += whole.split('\n').length - 1;
  }
  if (open[0])
    throw unreadable(`${label}:${open[0].line}`, `this ${open[0].text} is not closed`, `add ${CLOSERS[open[0].text]}`);
}
