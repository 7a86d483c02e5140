/** A package as a channel's index describes it. */
export interface PackageRecord {
  name: string;
  version: string;
  build: string;
  build_number?: number;
  timestamp?: number;
  depends?: string[];
  constrains?: string[];
  track_features?: string;
  license?: string;
  sha256?: string;
  md5?: string;
  url: string;
}

/** What to resolve, and for which system. */
export interface CondaQuestion {
  /** Conda's name for the target, such as `linux-64`. */
  subdir: string;
  specs: string[];
  /** The version of each virtual package, such as `__glibc`, that the system is taken to have. */
  system: Record<string, string>;
  /** A name or a URL. */
  channel: string;
}
