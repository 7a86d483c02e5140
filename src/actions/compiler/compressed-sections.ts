import { openElf } from '../../distribution/binaries/elf-file.js';

const SHF_COMPRESSED = 0x800;

/** Whether an object may hold text that no search of its bytes would find. Some assemblers compress debug sections unasked. */
export function hasCompressedSections(object: Buffer): boolean {
  const elf = openElf((position, length) => object.subarray(position, position + length));
  const flags = elf?.sections().map((section) => elf.long(section, 8, 8)) ?? [];
  return object.includes('.zdebug') || flags.some((each) => each & SHF_COMPRESSED);
}
