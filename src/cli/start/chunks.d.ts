/**
 * Needy's build fills in these two constants: the first chunk that the entry loads, and the file that holds the
 * commonly used chunks. Each file is named after its content.
 */
declare const FIRST_CHUNK: string;
declare const PACK: string;
