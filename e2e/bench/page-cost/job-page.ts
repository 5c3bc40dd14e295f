import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { bundle } from './bundle';
import { callOf, type Job, type Result } from './job';

const TIMEOUT = 600_000;

/** A page that runs one job. It talks to its server, so that the browser needs no driver. */
export interface JobPage {
  url: string;
  /** Lets the page start its clock. */
  run(): Promise<Result>;
  close(): void;
}

const HOST = `{
  ready: () => realFetch('/start'),
  // Another thread frees the typed arrays that a collection finds, so the size is read only after a pause.
  async heap() {
    for (let round = 0; round < 3; round++) await new Promise((resolve) => setTimeout(() => resolve(gc()), 500));
    return performance.memory.usedJSHeapSize;
  },
}`;

/** A page that is isolated from other origins gets a finer clock. */
const ISOLATED = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};

export async function serveJob(job: Job): Promise<JobPage> {
  const script = await bundle(job.tool, 'browser');
  const files: Record<string, string> = {
    '/': `<!doctype html><link rel="icon" href="data:,"><script>const realFetch = fetch.bind(window)</script>
      <script src="/app.js"></script><script>
      ${callOf(job, HOST)}
        .catch((error) => ({ error: String(error) }))
        .then((result) => realFetch('/result', { method: 'POST', body: JSON.stringify(result) }));
      </script>`,
    '/app.js': readFileSync(script, 'utf8'),
    '/app.js.map': readFileSync(`${script}.map`, 'utf8'),
  };

  const steps = new EventEmitter();
  const started = once(steps, 'start');
  const finished = once(steps, 'result', { signal: AbortSignal.timeout(TIMEOUT) });
  const server = createServer(async (request, response) => {
    if (request.url === '/start') await started;
    if (request.url === '/result') steps.emit('result', await json(request));
    const type = request.url === '/' ? 'text/html' : 'text/javascript';
    response
      .writeHead(200, { 'content-type': `${type}; charset=utf-8`, ...ISOLATED })
      .end(files[request.url!]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    async run() {
      steps.emit('start');
      const [result] = await finished;
      if (result.error) throw new Error(`In the page: ${result.error}`);
      return result;
    },
    close: () => server.close().closeAllConnections(),
  };
}
