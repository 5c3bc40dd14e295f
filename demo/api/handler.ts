import type { RequestListener, ServerResponse } from 'node:http';
import { Refusal, ROUTES } from './routes';
import { MAX_LATENCY, type LoggedRequest } from './shapes';

const LOG_LENGTH = 200;

function reply(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { 'content-type': 'application/json', 'cache-control': 'no-store' });
  response.end(JSON.stringify(body));
}

function isBetween(value: number, low: number, high: number): boolean {
  return value >= low && value <= high;
}

/** Serves everything under `/api`. `/api/log` lists the latest requests, with those that the client aborted. */
export function createApiHandler(): RequestListener {
  const log: LoggedRequest[] = [];

  return (request, response) => {
    const path = request.url ?? '';
    const [pathname = '', search] = path.replace(/^\/api/, '').split('?');
    if (pathname === '/log') return reply(response, 200, log);
    const route = ROUTES.get(pathname);
    if (!route) return reply(response, 404, { message: `The API has no route ${pathname}` });

    const latency = Number(request.headers['x-latency'] ?? 0);
    const failurePercent = Number(request.headers['x-failure-percent'] ?? 0);
    if (!isBetween(latency, 0, MAX_LATENCY) || !isBetween(failurePercent, 0, 100)) {
      return reply(response, 400, {
        message: `Latency must be 0 to ${MAX_LATENCY} ms, and failures 0 to 100%`,
      });
    }

    const entry: LoggedRequest = { path, outcome: 'pending' };
    if (log.push(entry) > LOG_LENGTH) log.shift();
    const timer = setTimeout(() => {
      try {
        if (Math.random() * 100 < failurePercent) throw new Refusal(503, 'The server is unavailable');
        reply(response, 200, route(new URLSearchParams(search), request.headers));
        entry.outcome = 'answered';
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        reply(response, error.status, { message: error.message });
        entry.outcome = 'failed';
      }
    }, latency);
    response.on('close', () => {
      clearTimeout(timer);
      if (entry.outcome === 'pending') entry.outcome = 'aborted';
    });
  };
}
