import { unreadable } from '../read-manifest-text.js';

export interface Argument {
  /** Without its quotes, and with its escapes and variable references as they are written. */
  text: string;
  kind: 'plain' | 'quoted' | 'bracket';
}

export interface Command {
  /** In small letters. */
  name: string;
  args: Argument[];
  place: string;
  /** The commands inside a block. The branches of an `if` are in `branches` instead, beginning with the `if` itself. */
  body: Command[];
  branches: Command[];
}

const TOKEN =
  /(\s+|#\[(=*)\[[^]*?\]\2\]|#(?!\[=*\[).*)|\[(=*)\[\n?([^]*?)\]\3\]|"((?:\\[^]|[^\\"])*)"|([()]|(?:\\.|[^\s()#"\\])(?:\\.|"(?:\\.|[^\\"\n])*"|[^\s()#"\\])*)/y;
const BLOCKS = /^(if|foreach|while|function|macro|block)$/;

/** Parses a CMake file into its commands, with the blocks nested. */
export function parseCmake(text: string, label: string): Command[] {
  const top: Command[] = [];
  const open: Command[] = [];
  for (const command of commandsIn(text, label)) {
    const { name, place } = command;
    const block = open.at(-1);
    const closes = /^(else|elseif)$/.test(name) ? 'if' : BLOCKS.exec(name.replace(/^end|.*/, ''))?.[0];
    if (closes && block?.name !== closes)
      throw unreadable(
        place,
        `${name}() has no ${closes}() before it`,
        block ? `close the ${block.name}() at ${block.place} first` : 'remove it',
      );
    if (closes && name.startsWith('end')) open.pop();
    else if (closes) block!.branches.push(command);
    else (block ? (block.branches.at(-1) ?? block).body : top).push(command);
    if (name === 'if') command.branches.push(command);
    if (BLOCKS.test(name)) open.push(command);
  }
  const [unclosed] = open.reverse();
  if (unclosed) throw unreadable(unclosed.place, `${unclosed.name}() is not closed`, `add end${unclosed.name}()`);
  return top;
}

function* commandsIn(text: string, label: string): Generator<Command> {
  const pattern = new RegExp(TOKEN);
  let command: Command | undefined;
  let [line, depth] = [1, 0];
  while (pattern.lastIndex < text.length) {
    const place = `${label}:${line}`;
    const match = pattern.exec(text);
    if (!match) throw unreadable(place, 'a quote or a comment is not closed', 'add its end');
    const [whole, space, , , bracket, quoted, plain] = match;
    if (whole.includes('\n')) line += whole.split('\n').length - 1;
    if (space) continue;
    if (!command) {
      if (!/^[A-Za-z_]\w*$/.test(whole))
        throw unreadable(place, `${whole.slice(0, 40)} is not a command`, 'check the brackets above it');
      command = { name: whole.toLowerCase(), args: [], place, body: [], branches: [] };
    } else if (depth === 0) {
      if (plain !== '(')
        throw unreadable(command.place, `${command.name} has no ( after it`, 'write COMMAND(ARGUMENTS)');
      depth = 1;
    } else if ((depth += plain === '(' ? 1 : plain === ')' ? -1 : 0) > 0) {
      command.args.push({
        text: bracket ?? quoted ?? plain!,
        kind: plain ? 'plain' : bracket === undefined ? 'quoted' : 'bracket',
      });
    } else {
      yield command;
      command = undefined;
    }
  }
  if (command) throw unreadable(command.place, `${command.name}( is not closed`, 'add )');
}
