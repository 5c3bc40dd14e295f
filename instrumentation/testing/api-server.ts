import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { loaderFor } from './setups';

/**
 * A server on 127.0.0.1. `/503` answers with that status, `/drop` breaks the connection, `/hold…` waits for `release`,
 * and any other path that is not in `files` gives itself as JSON. A WebSocket is greeted, unless its path says likewise.
 */
export async function startApi(files: Record<string, string> = {}) {
  const { WebSocketServer } = (await loaderFor('requests'))('ws');
  const held = new Set<ServerResponse>();
  const connections = new Set<Socket>();
  const seen: string[] = [];
  const sockets = new WebSocketServer({ noServer: true });

  const server = createServer(({ url = '', method, socket }, response) => {
    if (url in files) {
      response.setHeader('content-type', /\.(js|map)$/.test(url) ? 'text/javascript' : 'text/html');
      return response.end(files[url]);
    }
    seen.push(`${method} ${url}`);
    if (url === '/drop') return socket.destroy();
    if (url.startsWith('/hold')) return held.add(response);
    response.writeHead(Number(url.slice(1)) || 200, { 'content-type': 'application/json' });
    return response.end(JSON.stringify({ url }));
  });
  server.on('connection', (socket) => connections.add(socket));
  server.on('upgrade', (request, socket, head) => {
    seen.push(`WS ${request.url}`);
    if (request.url === '/drop') socket.destroy();
    else if (request.url === '/hold') socket.on('error', () => {});
    else sockets.handleUpgrade(request, socket, head, (client) => client.send('"hello"'));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    /** `GET /users`, in the order that they arrived. */
    seen,
    release() {
      for (const response of held) response.end('{}');
      held.clear();
    },
    async close() {
      const closed = once(server.close(), 'close');
      for (const socket of connections) socket.destroy();
      await closed;
    },
  };
}
