import path from 'node:path';
import type { Context, Environment } from '../base/context.js';
import { environmentView } from '../base/environment-view.js';
import { NeedyError } from '../base/errors.js';
import { memo } from '../base/memo.js';
import { ancestors } from '../base/paths.js';
import { replacePath } from '../base/replace-path.js';
import { closest, suggest } from '../base/suggest.js';
import { loadSettings, type Settings } from '../config/load-settings.js';
import type { SettingValues } from '../config/settings-table.js';
import { isDirectory } from '../host/files.js';
import { aliasesOf } from '../host/folders.js';
import * as fs from '../host/fs.js';
import type { Catalogues } from '../needs/catalogue/catalogues.js';
import { isLocalRepository } from '../needs/define-library.js';
import type { NamedCatalogue, Needs, ToolchainDefinition } from '../needs/definitions.js';
import { type DevMode, readDevModes } from '../needs/dev-mode.js';
import { findLayout, type Layout, layoutAt } from '../needs/layout.js';
import type { Profile } from '../needs/profile.js';
import { type Reading, readNeeds, renderedText } from '../needs/read-needs.js';
import type { TargetOptions } from '../toolchain/kits/kit.js';
import { hostTarget, isBuiltIn, parseTarget, type Target, targetName, toolchainFor } from '../toolchain/targets.js';
import { inheritedProfile } from './inherited-profile.js';
import { RecipeShelf } from './recipe-shelf.js';

export interface CheckoutOptions {
  /** Variables for the needs file's template. */
  defines?: Record<string, string | number> | undefined;
  flags?: Partial<SettingValues>;
  targetOptions?: TargetOptions;
  /** Without a needs file, take the folder for a project with an empty one. */
  orEmpty?: boolean;
}

export interface Universal {
  name: string;
  targets: Target[];
}

/** One copy of a user's project: its files, its settings and its needs. */
export class Checkout {
  readonly devModes: Map<string, DevMode>;
  private readonly readings = new Map<string | undefined, Promise<Needs>>();
  /** Read only once a target needs them. */
  private toolchains: Needs['toolchains'] = {};
  private added: Needs['toolchains'] = {};
  shelf: RecipeShelf;

  constructor(
    readonly layout: Layout,
    readonly settings: Settings,
    private readonly defines: Record<string, string | number>,
    readonly targetOptions: TargetOptions,
    readonly context: Context,
  ) {
    this.devModes = readDevModes(layout);
    this.shelf = new RecipeShelf({ layout, settings, context });
  }

  /** For a command line that must read the needs file the same way. */
  get defineFlags(): string[] {
    return Object.entries(this.defines).map(([name, value]) => `-D${name}=${value}`);
  }

  /** The needs file as it reads for a target, or for none. */
  needs(target: Target | undefined): Promise<Needs> {
    const read = (id: string | undefined, of: Target | undefined): Promise<Needs> =>
      memo(this.readings, id, () => readNeeds(this.reading(of)));
    const plain = read(target && targetName(target), target && { ...target, profile: undefined });
    if (!target?.profile) return plain;
    // The profiles themselves always come from the plain reading.
    const again = async ({ profiles }: Needs): Promise<Needs> => ({
      ...(await read(JSON.stringify([targetName(target), target.profile]), target)),
      profiles,
    });
    return plain.then((needs) => (needs.readsProfile ? again(needs) : needs));
  }

  /** The profile of this name, as the needs file defines it for a target. */
  async profile(name: string, target: Target): Promise<Profile> {
    const { profiles } = await this.needs(target);
    const found = profiles.get(name);
    if (found) return found;
    const near = closest(name, [...profiles.keys()]);
    throw new NeedyError('usage', `there is no profile "${name}"`, {
      hint: `${near ? `did you mean "${near}"? ` : ''}The profiles are: ${[...profiles.keys()].join(', ')}`,
    });
  }

  /** Each target once for each of the named profiles. With no names, NEEDY_PROFILE chooses, or else `release` does. */
  async withProfiles(targets: Target[], names: string[] = []): Promise<Target[]> {
    const { environment } = this.context;
    const inherited = names.length === 0 && inheritedProfile(environment, this.layout);
    if (inherited) return targets.map((target) => ({ ...target, profile: inherited }));
    const chosen = names.length > 0 ? [...new Set(names)] : [environment.NEEDY_PROFILE || 'release'];
    const apply = async (target: Target, name: string): Promise<Target> => {
      // A command such as `doctor` goes on with a needs file that is invalid. The others meet the same error later.
      const isReadable = await this.needs(target).then(Boolean, () => false);
      return isReadable || name !== 'release' ? { ...target, profile: await this.profile(name, target) } : target;
    };
    return Promise.all(chosen.flatMap((name) => targets.map((target) => apply(target, name))));
  }

  /** The same checkout under other variables. */
  withEnvironment(environment: Environment): Checkout {
    const { layout, settings, defines, targetOptions, toolchains, added, shelf } = this;
    const context = { ...this.context, environment };
    return Object.assign(new Checkout(layout, settings, defines, targetOptions, context), { toolchains, added, shelf });
  }

  /** The same checkout, as it is if the recipes of some libraries are read from the catalogues again. */
  renewing(renews: (library: string) => boolean): Checkout {
    const shelf = new RecipeShelf(this, renews);
    return Object.assign(this.withEnvironment(this.context.environment), { shelf });
  }

  /** The needs file's catalogues, followed by the built-in one. `atHand` leaves out those that need the network. */
  async catalogues({ atHand = false } = {}): Promise<Catalogues> {
    const { catalogues } = await this.needs(undefined);
    const isLocal = ({ written }: NamedCatalogue): boolean =>
      isLocalRepository(typeof written === 'string' ? written : written.repository);
    return this.shelf.catalogues(atHand ? catalogues.filter(isLocal) : catalogues);
  }

  /** The same checkout under other variables, as a command with no options would open it. */
  plain(environment: Environment): Checkout {
    const context = { ...this.context, environment, emit: (): void => {} };
    return Object.assign(new Checkout(this.layout, this.settings, {}, {}, context), { toolchains: this.toolchains });
  }

  /** What the needs file would say if it had this text. */
  needsIn(text: string, target: Target | undefined): Promise<Needs> {
    return readNeeds({ ...this.reading(target), text });
  }

  /** Describes a target that the needs file may not know. An entry of its own comes first. */
  addToolchain(name: string, toolchain: ToolchainDefinition): void {
    this.added = { [name]: toolchain };
  }

  toolchainOf(target: Target, needs: Needs): ToolchainDefinition | undefined {
    return toolchainFor(target, needs.toolchains) ?? toolchainFor(target, this.added);
  }

  render(target: Target): Promise<string> {
    return renderedText(this.reading(target));
  }

  async target(text: string): Promise<Target> {
    if (!isBuiltIn(text)) this.toolchains = { ...this.added, ...(await this.needs(undefined)).toolchains };
    return parseTarget(text, this.toolchains);
  }

  /** Each once. Two that would share a build directory are an error. */
  async targets(texts: string[]): Promise<Target[]> {
    const byFolder = new Map<string, Target>();
    for (const target of await Promise.all(texts.map((text) => this.target(text)))) {
      const other = memo(byFolder, `${target.identifier}/${target.architecture}`, () => target);
      if (targetName(other) === targetName(target)) continue;
      throw new NeedyError('usage', `${targetName(other)} and ${targetName(target)} would share a build directory`, {
        hint: 'give one a name in "toolchains"',
      });
    }
    return [...byFolder.values()];
  }

  async universal(name: string): Promise<Universal> {
    const { universalBinaries } = await this.needs(undefined);
    if (!Object.hasOwn(universalBinaries, name)) {
      throw new NeedyError('usage', `the needs file has no universal binary "${name}"`, {
        hint: suggest(name, Object.keys(universalBinaries)),
      });
    }
    const texts = Object.entries(universalBinaries[name]!).flatMap(([platform, list]) =>
      list.map((architecture) => `${platform}:${architecture}`),
    );
    if (texts.length === 0)
      throw new NeedyError('invalid-file', `the universal binary "${name}" has no targets`, {
        hint: 'give it a platform and its architectures',
      });
    return { name, targets: await this.targets(texts) };
  }

  private reading(target: Target | undefined): Reading {
    const { layout, defines, context } = this;
    return {
      layout,
      target,
      host: hostTarget(),
      pluginsFolder: this.settings['plugins-directory'] || path.join(layout.root, 'plugins'),
      parseTarget: (text) => parseTarget(text, this.toolchains),
      recipes: this.shelf,
      defines,
      context,
    };
  }
}

export async function openCheckout(
  context: Context,
  { defines = {}, flags = {}, targetOptions = {}, orEmpty }: CheckoutOptions = {},
): Promise<Checkout> {
  const layout = findLayout(context.directory) ?? (orEmpty ? layoutAt(fs.realpathSync(context.directory)) : undefined);
  if (!layout) {
    throw new NeedyError('usage', `there is no needs.yaml in ${context.directory} or above it`, {
      hint: `"needy add LIBRARY" writes one; -C names another project's folder`,
    });
  }
  const settings = await loadSettings(layout.root, flags, context);
  return new Checkout(layout, settings, defines, targetOptions, {
    ...context,
    environment: withRealRoot(context, layout.root),
  });
}

/** A user who came in through a symlink has its path in `$PWD`, and so in any flags made from that. */
function withRealRoot({ environment, directory }: Context, root: string): Environment {
  const starts = [directory, environment.PWD ?? directory].filter(isDirectory);
  const spellings = starts.flatMap((start) => [
    ...ancestors(start),
    path.resolve(start, path.relative(fs.realpathSync(start), root)),
  ]);
  const aliases = aliasesOf(root, spellings);
  const real = (value: string | undefined): string | undefined =>
    value && aliases.reduce((text, alias) => replacePath(text, alias, root), value);
  return environmentView(
    () => Object.keys(environment),
    (name) => real(environment[name]),
  );
}
