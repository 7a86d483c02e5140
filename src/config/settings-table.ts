import path from 'node:path';
import type { WrittenSettings } from '#generated/settings-file';
import { parseDuration, parseSize } from '../base/units.js';

interface Kind<T> {
  /** Undefined if the text is not of this kind. */
  parse: (text: string) => T | undefined;
  example: string;
  /** The value is a path. A relative path starts at the file that names it. */
  isPath?: boolean;
}

const folder: Kind<string> = { parse: (text) => text, example: 'a path', isPath: true };
const line: Kind<string> = { parse: (text) => text, example: 'text' };
const channel: Kind<string> = {
  parse: (text) =>
    /^\w[\w./-]*$/.test(text) || (/^(https?|file):\/\//.test(text) && URL.canParse(text)) ? text : undefined,
  example: "a channel's name, or its http, https or file URL",
};
const words: Kind<string[]> = { parse: (text) => text.split(/\s+/).filter(Boolean), example: 'a list' };
const paths: Kind<string[]> = {
  parse: (text) =>
    text
      .split('\n')
      .flatMap((each) => each.split(path.delimiter))
      .filter(Boolean),
  example: 'a list of paths',
  isPath: true,
};
const size: Kind<number> = { parse: parseSize, example: 'a size such as 20GB or 512MiB' };
const duration: Kind<number> = { parse: parseDuration, example: 'a time such as 30d, 12h or 10s' };
const count: Kind<number> = {
  parse: (text) => (/^\d+$/.test(text) ? Number(text) : undefined),
  example: 'a whole number',
};
const toggle: Kind<boolean> = {
  parse: (text) => (/^(1|true|yes|on)$/i.test(text) ? true : /^(0|false|no|off)$/i.test(text) ? false : undefined),
  example: 'true or false',
};

function oneOf<const T extends string>(...choices: T[]): Kind<T> {
  return {
    parse: (text) => choices.find((choice) => choice === text.trim().toLowerCase()),
    example: `one of ${choices.join(', ')}`,
  };
}

const level: Kind<number> = {
  parse: (text) => (/^\d$/.test(text) ? Number(text) : undefined),
  example: 'a level from 0 to 9',
};

type Written = Required<Omit<WrittenSettings, '$schema' | '$import' | 'build-caches'>>;

/** Each setting in the schema with the type of its value. A key inside a mapping gets a name such as `cache.max-size`. */
type SchemaSetting = {
  [Key in keyof Written]: Written[Key] extends string | number | boolean | unknown[]
    ? { name: Key; value: Written[Key] }
    : {
        [Inner in keyof Written[Key] & string]: { name: `${Key}.${Inner}`; value: NonNullable<Written[Key][Inner]> };
      }[keyof Written[Key] & string];
}[keyof Written];

/** One row for each setting in the schema, and no others. Free text may be parsed to a number, as a size is. */
type SettingsTable = {
  [Setting in SchemaSetting as Setting['name']]: {
    variable: string;
    kind: Kind<string extends Setting['value'] ? string | number : Setting['value']>;
    fallback: string;
  };
};

/** The settings that take their value from one place. `build-caches` is not among them, since its entries add up. */
export const SETTINGS = {
  'cache.directory': { variable: 'NEEDY_CACHE_DIR', kind: folder, fallback: '' },
  'cache.enabled': { variable: 'NEEDY_CACHE_ENABLED', kind: toggle, fallback: 'true' },
  'cache.max-size': { variable: 'NEEDY_CACHE_MAX_SIZE', kind: size, fallback: '20GB' },
  'cache.max-age': { variable: 'NEEDY_CACHE_MAX_AGE', kind: duration, fallback: '90d' },
  'cache.min-free-space': { variable: 'NEEDY_CACHE_MIN_FREE_SPACE', kind: size, fallback: '1GB' },
  'link-mode': { variable: 'NEEDY_LINK_MODE', kind: oneOf('copy', 'clone', 'hardlink'), fallback: 'copy' },
  'compression-level': { variable: 'NEEDY_COMPRESSION_LEVEL', kind: level, fallback: '6' },
  jobs: { variable: 'NEEDY_JOBS', kind: count, fallback: '0' },
  frozen: { variable: 'NEEDY_FROZEN', kind: toggle, fallback: 'false' },
  offline: { variable: 'NEEDY_OFFLINE', kind: toggle, fallback: 'false' },
  'conda-channel': { variable: 'NEEDY_CONDA_CHANNEL', kind: channel, fallback: 'conda-forge' },
  'strict-cache': { variable: 'NEEDY_STRICT_CACHE', kind: toggle, fallback: 'false' },
  sandbox: { variable: 'NEEDY_SANDBOX', kind: toggle, fallback: 'false' },
  'plugins-directory': { variable: 'NEEDY_PLUGINS_DIRECTORY', kind: folder, fallback: '' },
  'compiler-cache': { variable: 'NEEDY_COMPILER_CACHE', kind: toggle, fallback: 'false' },
  'compiler-launcher': { variable: 'NEEDY_COMPILER_LAUNCHER', kind: line, fallback: '' },
  'cc.accuracy': { variable: 'NEEDY_CC_ACCURACY', kind: oneOf('strict', 'default', 'sloppy'), fallback: 'default' },
  'cc.base-directory': { variable: 'NEEDY_CC_BASE_DIRECTORY', kind: folder, fallback: '' },
  'cc.compiler-check': { variable: 'NEEDY_CC_COMPILER_CHECK', kind: line, fallback: 'content' },
  'cc.direct-mode': { variable: 'NEEDY_CC_DIRECT_MODE', kind: toggle, fallback: 'true' },
  'cc.extra-files': { variable: 'NEEDY_CC_EXTRA_FILES', kind: paths, fallback: '' },
  'cc.ignore-options': { variable: 'NEEDY_CC_IGNORE_OPTIONS', kind: words, fallback: '' },
  'cc.namespace': { variable: 'NEEDY_CC_NAMESPACE', kind: line, fallback: '' },
  'cc.read-only': { variable: 'NEEDY_CC_READ_ONLY', kind: toggle, fallback: 'false' },
  'cc.recache': { variable: 'NEEDY_CC_RECACHE', kind: toggle, fallback: 'false' },
  'cc.remote-only': { variable: 'NEEDY_CC_REMOTE_ONLY', kind: toggle, fallback: 'false' },
  'cc.reshare': { variable: 'NEEDY_CC_RESHARE', kind: toggle, fallback: 'false' },
  'cc.publish': { variable: 'NEEDY_CC_PUBLISH', kind: toggle, fallback: 'false' },
  'cc.disable': { variable: 'NEEDY_CC_DISABLE', kind: toggle, fallback: 'false' },
  'cc.max-entry-size': { variable: 'NEEDY_CC_MAX_ENTRY_SIZE', kind: size, fallback: '128MB' },
  'cc.server': { variable: 'NEEDY_CC_SERVER', kind: toggle, fallback: 'true' },
  'cc.idle-timeout': { variable: 'NEEDY_CC_IDLE_TIMEOUT', kind: duration, fallback: '10m' },
  'cc.background-uploads': { variable: 'NEEDY_CC_BACKGROUND_UPLOADS', kind: toggle, fallback: 'false' },
  'cc.log-file': { variable: 'NEEDY_CC_LOG_FILE', kind: folder, fallback: '' },
} satisfies SettingsTable;

export type SettingName = keyof typeof SETTINGS;
export type SettingValues = {
  [Name in SettingName]: NonNullable<ReturnType<(typeof SETTINGS)[Name]['kind']['parse']>>;
};
export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];
