// Greedy up to the last "@" of the authority, since people paste passwords without encoding them.
const USER_INFO = /\b([a-z][a-z0-9+.-]{0,20}:\/\/)[^\s/"]*@/gi;
const QUERY = /\b([a-z][a-z0-9+.-]{0,20}:\/\/[^\s?"']*)\?[^\s"']*[^\s"':,.;)]/gi;

/** Removes the user and password from every URL in the text. */
export function withoutCredentials(text: string): string {
  return text.replace(USER_INFO, '$1');
}

/** The beginning of every URL in the text that has a user or password, up to its `@`. */
export function credentialsIn(text: string): string[] {
  return text.match(USER_INFO) ?? [];
}

/** Makes text fit to show. Queries go too, because signed URLs carry their token there. */
export function redact(text: string): string {
  return withoutCredentials(text).replace(QUERY, '$1');
}
