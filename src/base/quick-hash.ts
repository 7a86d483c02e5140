/**
 * Returns a 128-bit hash that tells texts apart, unless someone crafted them to collide. It avoids node:crypto, because
 * loading that module would add a tenth to a run that has nothing to do.
 */
export function quickHash(text: string): string {
  let [a, b, c, d] = [0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344];
  // The last rounds spread the final characters over all four words.
  for (let index = 0; index < text.length + 8; index++) {
    a = Math.imul(a ^ (index < text.length ? text.charCodeAt(index) + 1 : 0), 0x9e3779b1) + (d >>> 15);
    b = Math.imul(b ^ a ^ (a >>> 13), 0x85ebca6b);
    c = Math.imul(c ^ b ^ (b >>> 16), 0xc2b2ae35);
    d = Math.imul(d ^ c ^ (c >>> 14), 0x27d4eb2f);
  }
  return [a, b, c, d].map((word) => (word >>> 0).toString(16).padStart(8, '0')).join('');
}
