// Latin-1 maps bytes to characters one to one, so text in any encoding can be searched and changed without harm.

export function toByteText(text: string): string {
  return Buffer.from(text).toString('latin1');
}

export function fromByteText(text: string): string {
  return Buffer.from(text, 'latin1').toString();
}

export function editAsByteText(bytes: Buffer, change: (text: string) => string): Buffer {
  return Buffer.from(change(bytes.toString('latin1')), 'latin1');
}
