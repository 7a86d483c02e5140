import { BadArchive } from '../tree-writer.js';

export function damaged(): BadArchive {
  return new BadArchive('its xz data is damaged');
}
