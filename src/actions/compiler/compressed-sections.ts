import { openElf } from '../../distribution/binaries/elf-file.js';

const SHF_COMPRESSED = 0x800;

/**
 * Whether an object has compressed sections, whose text a search of its bytes would miss. Some assemblers compress
 * debug sections without being asked.
 */
export function hasCompressedSections(object: Buffer): boolean {
  const elf = openElf((position, length) => object.subarray(position, position + length));
  const flags = elf?.sections().map((section) => elf.long(section, 8, 8)) ?? [];
  return object.includes('.zdebug') || flags.some((each) => each & SHF_COMPRESSED);
}
