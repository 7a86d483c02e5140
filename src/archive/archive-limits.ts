import { formatSize } from '../base/units.js';
import { BadArchive } from './tree-writer.js';

/**
 * These limits are ten times the largest sources and installations in common use. Within them, what Needy remembers
 * about the entries fits in memory.
 */
const MAX_ENTRIES = 1_000_000;
const MAX_NAME_BYTES = 128 << 20;
const MAX_UNPACKED_BYTES = 100e9;

/** Returns a function to call with each entry's header. It throws before an archive can exhaust memory or a disk. */
export function archiveLimits(): (name: string, size: number) => void {
  let [entries, nameBytes, bytes] = [0, 0, 0];
  return (name, size) => {
    if (++entries > MAX_ENTRIES) throw new BadArchive(`it has more than ${MAX_ENTRIES} entries`);
    if ((nameBytes += name.length) > MAX_NAME_BYTES) throw new BadArchive('its names are too long');
    if ((bytes += size) > MAX_UNPACKED_BYTES)
      throw new BadArchive(`it unpacks to more than ${formatSize(MAX_UNPACKED_BYTES)}`);
  };
}
