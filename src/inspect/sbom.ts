import { redact } from '../base/redact.js';
import { VERSION } from '../base/version.js';
import { formatKey } from '../cache/object-keys.js';
import { tagOf } from '../needs/lock-file.js';
import { linkOrder } from '../plan/graph.js';
import type { Plan } from '../plan/make-plan.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import type { PinnedDownload, Source } from '../sources/source.js';
import { mainPackageOf, versionOfSource } from '../sources/version-of.js';
import { findLicenses } from './licenses.js';

const ALGORITHMS = { md5: 'MD5', sha1: 'SHA-1', sha256: 'SHA-256', sha512: 'SHA-512' };

/**
 * Returns a CycloneDX document for the plan. It has no time or serial number, so the same lock file gives the same
 * text.
 */
export function sbom(
  { libraries, selected }: Plan,
  project: string,
  sourceOf: (library: PlannedLibrary) => string,
): object {
  const linked = new Set(linkOrder(selected));
  const packages = new Map(libraries.flatMap(({ inputs }) => Object.entries(inputs.packages ?? {})));
  return {
    $schema: 'http://cyclonedx.org/schema/bom-1.6.schema.json',
    bomFormat: 'CycloneDX',
    specVersion: '1.6',
    version: 1,
    metadata: {
      tools: { components: [{ type: 'application', name: 'needy', version: VERSION }] },
      component: { type: 'application', 'bom-ref': 'project', name: project },
    },
    components: [
      ...libraries.map((library) => componentOf(library, sourceOf(library), linked.has(library))),
      ...[...packages].map(([name, { version }]) => ({ type: 'library', 'bom-ref': `system:${name}`, name, version })),
    ],
    dependencies: [
      { ref: 'project', dependsOn: selected.map(referenceOf) },
      ...libraries.map((library) => ({
        ref: referenceOf(library),
        dependsOn: [
          ...new Set([...library.dependencies, ...library.tools].map(referenceOf)),
          ...Object.keys(library.inputs.packages ?? {}).map((name) => `system:${name}`),
        ],
      })),
    ],
  };
}

function referenceOf({ subject }: PlannedLibrary): string {
  return `${subject.name}@${subject.target}`;
}

function componentOf(library: PlannedLibrary, folder: string, isLinked: boolean): object {
  const { subject, source, key, patches, definition } = library;
  const url = 'url' in source ? redact(source.url).replace(/^[\w.-]+@([\w.-]+):/, 'ssh://$1/') : '';
  const version =
    (definition.recipe?.version || undefined) ??
    versionOfSource(subject.name, source) ??
    (source.kind === 'repository' ? (tagOf(source) ?? source.commit) : undefined);
  const isRemote = URL.canParse(url) && !url.startsWith('file:');
  const [, repository] =
    source.kind === 'repository' ? (/\/\/github\.com\/([\w.-]+\/[\w.-]+?)(\.git)?\/?$/.exec(url) ?? []) : [];
  const purl =
    repository && source.kind === 'repository'
      ? `pkg:github/${repository.toLowerCase()}@${encodeURIComponent(tagOf(source) ?? source.commit)}`
      : `pkg:generic/${encodeURIComponent(subject.name)}${version ? `@${encodeURIComponent(version)}` : ''}`;
  return {
    type: 'library',
    'bom-ref': referenceOf(library),
    name: subject.name,
    version,
    scope: isLinked ? 'required' : 'excluded',
    purl,
    hashes: hashesOf(source),
    licenses: definition.license
      ? [{ expression: definition.license }]
      : source.kind === 'conda'
        ? licensesOf(mainPackageOf(subject.name, source))
        : findLicenses(folder).map((license) => ({ license })),
    externalReferences: isRemote
      ? [{ type: source.kind === 'download' ? 'distribution' : 'vcs', url: new URL(url).href }]
      : undefined,
    pedigree: patches.length > 0 ? { patches: patches.map(() => ({ type: 'unofficial' })) } : undefined,
    components: 'downloads' in source ? source.downloads.map(partOf) : undefined,
    properties: [{ name: 'needy:key', value: formatKey(key) }],
  };
}

/** A source of several archives has no hash of its own. Each of its parts has one. */
function hashesOf(source: Source): object[] | undefined {
  if (source.kind === 'download') return [{ alg: ALGORITHMS[source.checksum.algorithm], content: source.checksum.hex }];
  if (source.kind === 'directory') return [{ alg: 'SHA-256', content: source.digest }];
  if (source.kind !== 'repository') return undefined;
  return [{ alg: source.commit.length === 40 ? 'SHA-1' : 'SHA-256', content: source.commit }];
}

/** Describes one archive or conda package of a library. */
function partOf(download: PinnedDownload): object {
  const { about, name, mirrors } = download;
  // A conda package's last address is the lock's, which is the same for everybody.
  const url = redact((about && mirrors.at(-1)) ?? download.url);
  return {
    type: about ? 'library' : 'file',
    name: about?.name ?? name.split('/').at(-1),
    version: about?.version,
    purl: about && `pkg:conda/${encodeURIComponent(about.name)}@${encodeURIComponent(about.version)}`,
    hashes: hashesOf(download),
    licenses: licensesOf(download),
    externalReferences: url.startsWith('file:') ? undefined : [{ type: 'distribution', url: new URL(url).href }],
  };
}

/** A channel's licences are free text, and not always SPDX expressions. */
function licensesOf(download: PinnedDownload | undefined): object[] | undefined {
  const name = download?.about?.license;
  return name ? [{ license: { name } }] : undefined;
}
