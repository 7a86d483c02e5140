import path from 'node:path';
import type { LibraryResult, NeedyEvent } from './base/events.js';
import { formatKey } from './cache/object-keys.js';
import { type Checkout, openCheckout } from './plan/checkout.js';
import { makePlan, type PlanRequest } from './plan/make-plan.js';
import { satisfyCheckout } from './satisfy/satisfy-checkout.js';

export type { CacheDriver, MaintenancePolicy, MaintenanceReport, ObjectKey, StoredObject } from './cache/driver.js';
export { type ErrorCode, NeedyError } from './base/errors.js';
export type { LibraryResult, NeedyEvent, Outcome } from './base/events.js';

export interface PlanOptions {
  /** The project's folder, or one below it. */
  directory: string;
  /** Usually `process.env`. */
  environment: Readonly<Record<string, string | undefined>>;
  /** Names or wildcards. By default, all. */
  libraries?: string[];
  /** As `-t` takes them. By default, this machine. */
  targets?: string[];
  /** As `--profile` takes them. By default, NEEDY_PROFILE or `release`. */
  profiles?: string[];
  defines?: Record<string, string | number>;
  offline?: boolean;
  signal?: AbortSignal;
  onEvent?: (event: NeedyEvent) => void;
}

export interface SatisfyOptions extends PlanOptions {
  jobs?: number;
  keepGoing?: boolean;
}

export interface PlannedKey {
  name: string;
  target: string;
  /** Absent for `release`. */
  profile?: string;
  key: string;
  buildDirectory: string;
  dependencies: string[];
}

/** The keys of the libraries and their dependencies, each after those that it needs. Nothing is fetched or built. */
export async function plan(options: PlanOptions): Promise<PlannedKey[]> {
  const checkout = await checkoutOf(options);
  const { libraries } = await makePlan(checkout, await requestOf(options, checkout));
  return libraries.map(({ subject, key, prefix, dependencies }) => ({
    ...subject,
    key: formatKey(key),
    buildDirectory: prefix,
    dependencies: dependencies.map((dependency) => dependency.subject.name),
  }));
}

/** Restores or builds the libraries. One that fails is a result with an `error`. */
export async function satisfy(options: SatisfyOptions): Promise<LibraryResult[]> {
  const checkout = await checkoutOf(options);
  return satisfyCheckout(checkout, await requestOf(options, checkout), { keepGoing: options.keepGoing });
}

function checkoutOf({
  directory,
  environment,
  defines,
  offline,
  jobs,
  signal,
  onEvent,
}: SatisfyOptions): Promise<Checkout> {
  const context = {
    directory: path.resolve(directory),
    environment,
    signal: signal ?? new AbortController().signal,
    interactive: false,
    emit: onEvent ?? (() => {}),
  };
  return openCheckout(context, { defines, flags: { offline, jobs } });
}

async function requestOf(
  { libraries = [], targets = ['host'], profiles }: PlanOptions,
  checkout: Checkout,
): Promise<PlanRequest> {
  return { libraries, targets: await checkout.withProfiles(await checkout.targets(targets), profiles) };
}
