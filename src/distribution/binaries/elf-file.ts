/**
 * Reads an ELF file's tables, whatever the word size and byte order. The methods throw RangeError if the file is
 * damaged.
 */
export interface ElfFile {
  isWide: boolean;
  word: (entry: Buffer, at: number) => number;
  /** Reads an address or size from an entry, at offset `at32` in a 32-bit file and `at64` in a 64-bit file. */
  long: (entry: Buffer, at32: number, at64: number) => number;
  table: (position: number, bytes: number, entrySize: number) => Buffer[];
  segments(): Buffer[];
  sections(): Buffer[];
}

/**
 * Opens an ELF file, or returns undefined for another kind of file. At the file's end, `read` may return fewer bytes.
 */
export function openElf(read: (position: number, length: number) => Buffer): ElfFile | undefined {
  const header = read(0, 64);
  if (header.toString('latin1', 0, 4) !== '\x7fELF') return undefined;
  const [isWide, isLittle] = [header[4] === 2, header[5] === 1];
  const half = (at32: number, at64: number): number =>
    header[isLittle ? 'readUInt16LE' : 'readUInt16BE'](isWide ? at64 : at32);
  const word: ElfFile['word'] = (entry, at) => (isLittle ? entry.readUInt32LE(at) : entry.readUInt32BE(at));
  const long: ElfFile['long'] = (entry, at32, at64) =>
    isWide ? Number(isLittle ? entry.readBigUInt64LE(at64) : entry.readBigUInt64BE(at64)) : word(entry, at32);
  const table: ElfFile['table'] = (position, bytes, entrySize) => {
    const data = read(position, bytes);
    const length = entrySize > 0 ? Math.floor(data.length / entrySize) : 0;
    return Array.from({ length }, (_, index) => data.subarray(index * entrySize, (index + 1) * entrySize));
  };

  return {
    isWide,
    word,
    long,
    table,
    segments: () => table(long(header, 28, 32), half(42, 54) * half(44, 56), half(42, 54)),
    sections() {
      const [position, size] = [long(header, 32, 40), half(46, 58)];
      // If the number of sections is too large for the header, ELF stores it in the first section's size field.
      const count = half(48, 60) || (position && long(read(position, size), 20, 32));
      return table(position, count * size, size);
    },
  };
}
