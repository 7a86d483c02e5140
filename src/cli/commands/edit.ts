import type { Addition } from '../../declare/addition.js';
import type { AdditionOptions } from '../../declare/describe-addition.js';
import { type CommandSpec, JSON_OPTION, option, repeatable } from '../command.js';
import type { Invocation } from '../invocation.js';

export const add: CommandSpec<AdditionOptions> = {
  usage: 'add [source...]',
  summary: 'declare libraries, a toolchain or tools, in a new needs file if there is none',
  help: `Examples:
  needy add fmt                         a library from the catalogue, at its newest proven version
  needy add 'curl[http2]@^8'            the same, with a feature and within a range
  needy add gabime/spdlog@^1.14         a repository on GitHub, within a range
  needy add https://example.com/x.git   any git repository
  needy add https://example.com/x.zip   an archive, whose checksum is computed
  needy add third-party/mine            a folder
  needy add --toolchain gcc             a compiler for the whole team, or gcc@13, or zig
  needy add --tool cmake ninja          programs that every build uses`,
  options: [
    option('--name <name>', "by default the source's"),
    option('--version <range>', 'by default the newest release and those compatible with it').conflicts('commit'),
    option('--commit <commit>', 'a tag, branch or hash'),
    repeatable('--features <names>', 'features of the recipe, besides its default ones'),
    option('--test-only', "keep it out of the program's flags, of deploy and of the SBOM"),
    repeatable('--toolchain <name>', 'pin a compiler from the catalogue: NAME or NAME@VERSION'),
    option('--tool <names...>', 'pin programs from the catalogue, such as cmake'),
    JSON_OPTION,
  ],
  async run(invocation, sources) {
    const { describeAdditions } = await import('../../declare/describe-addition.js');
    const { addLibraries } = await import('../../declare/edit-libraries.js');
    const { Pins } = await import('../../plan/pins.js');
    const { withRun } = await import('../../satisfy/run.js');
    const [additions, needs] = await withRun(await invocation.openCheckout({ orEmpty: true }), {}, async (run) => {
      const pins = new Pins(run.checkout);
      const described = await describeAdditions(sources, invocation.options, run, pins);
      return [described, await addLibraries(described, run, pins)] as const;
    });
    announceAdditions(invocation, additions);
    const libraries = additions.map(([name, library, role]) => {
      const repository = needs.recipes.find((each) => each.library === name)?.recipe.source.repository;
      return { name, repository, ...library, role: role && (role === 'tool' ? role : 'toolchain') };
    });
    invocation.answer({ libraries }, '');
  },
};

/** Tells the user which libraries were added to the needs file. */
export function announceAdditions({ context }: Invocation, additions: Addition[]): void {
  for (const [name, { version, commit, directory, checksum, conda, archives }, role] of additions) {
    const source = conda ?? archives;
    const hosts = typeof source === 'object' && !Array.isArray(source) ? ` for ${Object.keys(source).join(', ')}` : '';
    const how = role
      ? `as ${role === 'tool' ? 'a tool' : 'the toolchain'}${hosts}`
      : `(${version ?? commit ?? directory ?? checksum ?? '*'})`;
    context.emit({ type: 'notice', message: `${name}: added ${how}` });
  }
}

export const removeCommand: CommandSpec<object> = {
  usage: 'remove <libraries...>',
  summary: 'take libraries out of the needs file and the lock',
  options: [JSON_OPTION],
  async run(invocation, names) {
    const { removeLibraries } = await import('../../declare/edit-libraries.js');
    const { withRun } = await import('../../satisfy/run.js');
    await withRun(await invocation.openCheckout(), {}, (run) => removeLibraries(names, run));
    for (const name of names) invocation.context.emit({ type: 'notice', message: `${name}: removed` });
    invocation.answer({ libraries: names.map((name) => ({ name })) }, '');
  },
};
