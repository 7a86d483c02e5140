import { type Connection, sendWrite } from './http-write.js';

/** Makes the folder that a URL lies in, and those above it that are missing. Returns whether this call made that folder. */
export async function makeFolderFor(url: URL, connection: Connection): Promise<boolean> {
  const folder = new URL(url);
  folder.pathname = url.pathname.replace(/[^/]*\/?$/, '');
  if (folder.pathname === '/') return false;
  const make = async (): Promise<number> => (await sendWrite(folder, { method: 'MKCOL' }, connection)).status;
  const status = await make();
  // WebDAV answers 409 if the folder above is missing. Another writer may make that one first, so ask again in any case.
  if (status !== 409) return status === 201;
  await makeFolderFor(folder, connection);
  return (await make()) === 201;
}
