import { NeedyError } from '../../base/errors.js';
import { isFile, realPathOf } from '../../host/files.js';
import { type Fingerprint, fingerprintOf, settledFingerprintOf } from '../../host/fingerprint.js';
import { allNeededBy } from '../../plan/graph.js';
import type { PlannedLibrary } from '../../plan/plan-library.js';
import { digestOfPlugin } from '../../plan/plan-plugins.js';
import { checkInstallation, fingerprintOfInstalled } from '../../workspace/installation-check.js';
import type { PrivateSource } from '../../workspace/private-source.js';
import { WITHOUT_GIT } from '../../workspace/source-stamp.js';
import type { Status } from '../../workspace/workspace.js';
import type { Run } from '../run.js';

// One rule keeps wrong builds out of caches: a build is stored only if everything that its key describes matched the
// key when the build started, and was not touched until it ended. This file checks the start and the end. The content
// of the library's own source needs no check, because the build works on a private copy (see private-source.ts).

/** Thrown before a build starts if dependencies are missing, or if their installed files don't match their keys. */
export class UnsoundDependencies extends NeedyError {
  constructor(readonly libraries: PlannedLibrary[]) {
    const names = libraries.map(({ subject }) => subject.name).join(', ');
    super('workspace', `the installed files of ${names} are not those of the key`, {
      hint: 'run "needy verify --repair", and check that nothing else keeps changing the workspace',
    });
  }
}

/** Something that a build may read, and a way to tell whether it has been touched. */
interface Watched {
  name: string;
  isUntouched(): boolean;
}

/** Records the state of what a build may read when it starts, and tells afterwards whether anything was touched. */
export class BuildWatch {
  private readonly dependencies: Watched[] = [];
  private readonly others: Watched[] = [];
  /** The status of each library that this build needs, directly or indirectly. */
  readonly below = new Map<PlannedLibrary, Status>();

  private constructor(private readonly library: PlannedLibrary) {}

  /** Checks the dependencies and the project's files against the key, and starts watching them. */
  static async start(library: PlannedLibrary, run: Run): Promise<BuildWatch> {
    const watch = new BuildWatch(library);
    await watch.watchDependencies(run);
    await watch.watchFiles();
    return watch;
  }

  /** Also watches the library's own source, of which the build has a private copy. */
  watchOwnSource(source: PrivateSource): void {
    this.others.push({ name: 'its source', isUntouched: () => !source.isEdited() });
  }

  /** Also watches the source of another library, which the build reads in place and not from a copy. */
  async watchSource({ subject, sourceFolder }: PlannedLibrary): Promise<void> {
    const before = await settledFingerprintOf([sourceFolder], WITHOUT_GIT);
    this.others.push({
      name: `the source of ${subject.name}`,
      isUntouched: () => fingerprintOf([sourceFolder], WITHOUT_GIT) === before,
    });
  }

  /** Whether the build's dependencies, source, keyed files, plugins and compilers are all untouched so far. */
  isClean(): boolean {
    return [...this.dependencies, ...this.others].every((watched) => watched.isUntouched());
  }

  /**
   * Call this when the build has ended. Throws if the build may have read something other than what its key says; such
   * a build must not even stay installed. If an input was touched but is most likely still right, returns a sentence
   * that says which input.
   */
  finish(): string | undefined {
    const changed = this.dependencies.find((watched) => !watched.isUntouched());
    if (changed) {
      throw new NeedyError('workspace', `the installed files of ${changed.name} changed during the build`, {
        hint: 'run Needy again; nothing, not even a step, may write into the build directory of another library',
      });
    }
    this.requireKeyedFiles();
    const touched = this.others.find((watched) => !watched.isUntouched());
    return touched && `${touched.name} was changed during the build`;
  }

  private async watchDependencies({ workspace }: Run): Promise<void> {
    const needed = allNeededBy(this.library);
    // If this library or one that it needs is in dev mode, the build is never stored. The user may then edit the
    // dependencies' installed files, so those files are not checked.
    const mayBeStored = !this.library.isDev && !needed.some(({ isDev }) => isDev);
    const unsound: PlannedLibrary[] = [];
    for (const dependency of needed) {
      const status = workspace.statusOf(dependency);
      if (!status || !workspace.holds(dependency, status)) {
        unsound.push(dependency);
        continue;
      }
      this.below.set(dependency, status);
      if (!mayBeStored) continue;
      const checked = await checkInstallation(dependency, status, workspace);
      if (typeof checked === 'object') unsound.push(dependency);
      else this.watchInstallation(dependency, status, checked);
    }
    if (unsound.length > 0) throw new UnsoundDependencies(unsound);
  }

  private watchInstallation(dependency: PlannedLibrary, status: Status, before: Fingerprint): void {
    this.dependencies.push({
      name: dependency.subject.name,
      isUntouched: () => fingerprintOfInstalled(dependency, status) === before,
    });
  }

  /**
   * Watches the files in the key, the plugins and the compilers. Change times (ctime) are ignored, because steps often
   * run `chmod +x` on a script of the project.
   */
  private async watchFiles(): Promise<void> {
    const { toolchain, plugins } = this.library;
    const compilers = Object.values(toolchain.compilers).map(({ program }) => program);
    const options = { ignoresChangeTime: (): boolean => true };
    const files = [...this.library.keyedFiles(), ...plugins.values(), ...compilers].filter(isFile);
    const real = files.map(realPathOf);
    await settledFingerprintOf(real, options);
    for (const [index, name] of files.entries()) {
      const before = fingerprintOf([real[index]!], options);
      this.others.push({ name, isUntouched: () => fingerprintOf([realPathOf(name)], options) === before });
    }
    this.requireKeyedFiles();
  }

  private requireKeyedFiles(): void {
    const { inputs, plugins } = this.library;
    const files = this.library.hashFiles();
    const changed =
      Object.keys(inputs.files ?? {}).find((name) => files[name] !== inputs.files![name]) ??
      [...plugins].find(([name, script]) => !isFile(script) || digestOfPlugin(script) !== inputs.plugins?.[name])?.[1];
    if (changed === undefined) return;
    throw new NeedyError('workspace', `${changed} changed during the build`, {
      hint: 'run Needy again; a file that the definition names is an input, so a step must not change it',
    });
  }
}
