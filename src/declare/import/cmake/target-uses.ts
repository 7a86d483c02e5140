import type { TargetChange } from '../manifest.js';
import type { Visit } from './walk-project.js';

/** Notes what a project does with targets that only works if they are built in its own build folder. */
export class TargetUses {
  private readonly defined = new Set<string>();
  private readonly changes: TargetChange[] = [];

  visit({ name: command, args, place }: Visit): void {
    if (/^add_(library|executable|custom_target)$/.test(command)) this.defined.add(args[0] ?? '');
    for (const target of needingBuild(command, args)) this.changes.push({ target, command, place });
  }

  /** Whether the project itself defines a target of this name, in any letter case. */
  defines(name: string): boolean {
    return [...this.defined].some((target) => target.toLowerCase() === name.toLowerCase());
  }

  /** Returns the calls on targets that the project does not define itself. */
  onForeignTargets(): TargetChange[] {
    return this.changes.filter(({ target }) => !this.defined.has(target));
  }
}

/** Returns the targets for which CMake would refuse this call if they were imported. */
function needingBuild(command: string, [first = '', ...rest]: string[]): string[] {
  if (command.startsWith('target_')) {
    const isPlainLink = command === 'target_link_libraries' && rest.length > 0 && rest[0] !== 'INTERFACE';
    return isPlainLink || rest.some((word) => /^(PUBLIC|PRIVATE)$/.test(word)) ? [first] : [];
  }
  if (command === 'add_custom_command' && first === 'TARGET') return rest.slice(0, 1);
  if (!/^(install|export)$/.test(command) || first !== 'TARGETS') return [];
  const keyword = rest.findIndex((word) =>
    /^(EXPORT|ARCHIVE|LIBRARY|RUNTIME|DESTINATION|COMPONENT|NAMESPACE|FILE|APPEND)$/.test(word),
  );
  return keyword < 0 ? rest : rest.slice(0, keyword);
}
