import type { LibraryResult } from '../base/events.js';

/** How one library was brought up to date, or why it was not. */
export type Attainment = Pick<LibraryResult, 'outcome'> &
  Partial<Pick<LibraryResult, 'cache' | 'savedSeconds' | 'error'>>;
