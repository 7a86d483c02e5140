import type { WrittenLibrary } from '../needs/definitions.js';

/** A library to be written into the needs file. */
export type Addition = [name: string, library: WrittenLibrary];
