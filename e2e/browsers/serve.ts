import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface Served {
  /** Ends in a slash. */
  url: string;
  /** Every path that was asked for, in order. */
  requests: string[];
  close: () => Promise<void>;
}

/** Serves texts by path on a free port of 127.0.0.1. A path is HTML unless it ends in `.js` or `.map`. */
export async function serve(
  files: Record<string, string>,
  headers: Record<string, string> = {},
): Promise<Served> {
  const requests: string[] = [];
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url!, 'http://127.0.0.1');
    requests.push(pathname);
    const type = /\.(js|map)$/.test(pathname) ? 'text/javascript' : 'text/html';
    response.writeHead(pathname in files ? 200 : 404, {
      'content-type': `${type}; charset=utf-8`,
      ...headers,
    });
    response.end(files[pathname]);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    requests,
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
