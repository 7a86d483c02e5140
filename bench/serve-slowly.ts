import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';

/** Serves a folder's files on loopback, and holds each answer back for a time. */
export async function serveSlowly(folder, latencyMs) {
  const server = http.createServer((request, response) =>
    setTimeout(() => {
      if (fs.existsSync(folder + request.url)) response.end(fs.readFileSync(folder + request.url));
      else response.writeHead(404).end();
    }, latencyMs),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, close: () => server.close() };
}
