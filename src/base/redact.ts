// The match runs to the last "@" before the path, because people paste passwords with an unencoded "@" in them.
const USER_INFO = /\b([a-z][a-z0-9+.-]{0,20}:\/\/)[^\s/"]*@/gi;
const QUERY = /\b([a-z][a-z0-9+.-]{0,20}:\/\/[^\s?"']*)\?[^\s"']*[^\s"':,.;)]/gi;

/** Removes the user and password from every URL in the text. */
export function withoutCredentials(text: string): string {
  return text.replace(USER_INFO, '$1');
}

/** Finds each URL in the text that has a user or password, and returns the URL's beginning up to the `@`. */
export function credentialsIn(text: string): string[] {
  return text.match(USER_INFO) ?? [];
}

/** Removes users, passwords and queries from the URLs in a text. Signed URLs carry their token in the query. */
export function redact(text: string): string {
  return withoutCredentials(text).replace(QUERY, '$1');
}
