import { copyDirectory } from './directory.js';
import type { Fetching, PinnedArchives, Source } from './source.js';

type Fetchers = { [Kind in Source['kind']]: (source: Source & { kind: Kind }, fetching: Fetching) => unknown };

const FETCHERS: Fetchers = {
  download: async (source, fetching) =>
    fetching.project.type === 'prebuilt'
      ? unpackArchives({ downloads: [source], keep: [] }, fetching)
      : (await import('./download.js')).unpackDownload(source, fetching),
  archives: unpackArchives,
  conda: unpackArchives,
  repository: async (source, fetching) => (await import('./repository.js')).checkOutRepository(source, fetching),
  directory: copyDirectory,
};

/** Makes the folder hold the source and nothing else, whatever it held before. */
export async function fetchSource(source: Source, fetching: Fetching): Promise<void> {
  await (FETCHERS[source.kind] as (source: Source, fetching: Fetching) => unknown)(source, fetching);
}

async function unpackArchives(source: Pick<PinnedArchives, 'downloads' | 'keep'>, fetching: Fetching): Promise<void> {
  await (await import('./unpack-archives.js')).unpackArchives(source, fetching);
}
