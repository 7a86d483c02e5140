import type { Command } from 'commander';
import { NeedyError } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import { SETTING_NAMES } from '../../config/settings-table.js';
import { GENERATORS } from '../../generators/generators.js';
import type { CommandSpec } from '../command.js';
import type { Invocation } from '../invocation.js';

// Each script passes the words typed so far to `needy __complete`. If that lists nothing, file names are completed.
const SCRIPTS: Record<string, string> = {
  bash: `_needy() {
  local IFS=$'\\n'
  COMPREPLY=($(needy __complete -- "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null))
}
complete -o default -F _needy needy`,
  zsh: `#compdef needy
_needy() {
  local -a found
  found=(\${(f)"$(needy __complete -- "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( $#found )); then compadd -a found; else _files; fi
}
if [[ $funcstack[1] == _needy ]]; then
  _needy "$@"
else
  (( $+functions[compdef] )) || { autoload -Uz compinit && compinit -D -i }
  compdef _needy needy
fi`,
  fish: `function __needy
  set -l word (commandline -ct)
  needy __complete -- (commandline -opc)[2..] "$word" 2>/dev/null | string match -r '.+'; or __fish_complete_path "$word"
end
complete -c needy -f -a '(__needy)'`,
};

export const completion: CommandSpec<object> = {
  usage: 'completion <shell>',
  summary: 'print the completion script for bash, zsh or fish',
  help: 'Examples:\n  source <(needy completion bash)\n  source <(needy completion zsh)\n  needy completion fish | source',
  run(invocation, [shell = '']) {
    if (!Object.hasOwn(SCRIPTS, shell))
      throw new NeedyError('usage', `there is no completion for "${shell}"`, {
        hint: suggest(shell, Object.keys(SCRIPTS)),
      });
    invocation.answer({}, [SCRIPTS[shell]!]);
  },
};

/** The hidden command that the completion scripts call. */
export const complete: CommandSpec<object> = {
  usage: '__complete [words...]',
  summary: 'list what the last word could be',
  hidden: true,
  async run(invocation, words) {
    const typed = words.at(-1) ?? '';
    const found = await candidates(invocation.command.parent!, words.slice(0, -1), typed, invocation).catch(() => []);
    invocation.answer(
      {},
      found.filter((word) => word.startsWith(typed)),
    );
  },
};

async function candidates(
  command: Command,
  before: string[],
  typed: string,
  invocation: Invocation,
): Promise<readonly string[]> {
  const helper = command.createHelp();
  let position = 0;
  for (let index = 0; index < before.length; index++) {
    const word = before[index]!;
    const inner = position === 0 && command.commands.find((each) => each.name() === word);
    if (inner) return candidates(inner, before.slice(index + 1), typed, invocation);
    const flag = command.options.find(({ short, long }) => word === short || word === long);
    if (flag?.required && ++index === before.length) return flag.argChoices ?? [];
    if (!word.startsWith('-')) position++;
  }
  if (typed.startsWith('-')) return helper.visibleOptions(command).map(({ long, short }) => long ?? short!);
  if (command.commands.length > 0) return helper.visibleCommands(command).map((each) => each.name());
  const last = command.registeredArguments.at(-1);
  const name = (command.registeredArguments[position] ?? (last?.variadic ? last : undefined))?.name();
  if (name === 'library' || name === 'libraries')
    return [...(await (await invocation.openCheckout()).needs(await invocation.target())).libraries.keys()];
  if (name === 'source' || name === 'recipe')
    return (await (await invocation.openCheckout({ orEmpty: true })).catalogues({ atHand: true })).names();
  const fixed: Record<string, string[]> = {
    shell: Object.keys(SCRIPTS),
    generators: Object.keys(GENERATORS),
    name: command.parent?.name() === 'config' ? SETTING_NAMES : [],
  };
  return fixed[name ?? ''] ?? [];
}
