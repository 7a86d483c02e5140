import type { WrittenLibrary, WrittenToolchain } from '../needs/definitions.js';

/** A library to be written into the needs file. Its `role` lists it in `tools`, or gives its entries of `toolchains`. */
export type Addition = [name: string, library: WrittenLibrary, role?: 'tool' | Record<string, WrittenToolchain>];
