import type { SiteRecord } from '../../recording/protocol';
import { later } from '../platform/timers';

/** Even if every character needs an escape, a part stays under the wire's limit. */
const PART_BYTES = 150_000;
/** The comments that name a script and its map are at its end. Searching all of a large one would stall the page. */
const TAIL_LENGTH = 8192;
/** A reader asks for the modules of a bundle in several rounds, with shorter pauses than this between them. */
const KEEP_BUNDLES_MS = 5000;

/** No `text`: the source cannot be read, whatever parts came before. */
export interface SourcePart {
  text?: string;
  more: boolean;
}

/** Fetches the page's own scripts and their source maps for a reader, and nothing else. */
export class ScriptReader {
  private readonly maps = new Set<string>();
  /** The modules of each bundle, by their address. */
  private readonly bundles = new Map<string, Promise<Map<string, string>>>();
  private recentReads = 0;

  /** Hands over each part in a task of its own, so that a script of any size never holds the page. Never rejects. */
  async readInParts(
    url: string,
    sites: readonly SiteRecord[],
    take: (part: SourcePart) => void,
  ): Promise<void> {
    try {
      const source = await this.open(url, sites);
      if (source) return await forEachPart(source, (text, more) => take({ text, more }));
    } catch {
      // The reader labels by behaviour instead.
    }
    take({ more: false });
  }

  private async open(url: string, sites: readonly SiteRecord[]): Promise<Blob | undefined> {
    if (this.maps.has(url)) return fetchBlob(url);
    if (!sites.some(({ stack }) => namesScript(stack, url))) return undefined;
    if (url.startsWith('webpack')) return this.openEvaluated(url);

    const script = await fetchBlob(url);
    const tail = (await script?.slice(-TAIL_LENGTH).text()) ?? '';
    const map = [...tail.matchAll(/\/\/[#@] sourceMappingURL=(\S+)/g)].at(-1)?.[1];
    if (map && !map.startsWith('data:') && URL.canParse(map, url)) this.maps.add(new URL(map, url).href);
    return script;
  }

  /** webpack's `eval` devtools name modules that cannot be fetched. Each is one line of a bundle. */
  private async openEvaluated(url: string): Promise<Blob | undefined> {
    this.recentReads++;
    try {
      for (const script of scriptsOfPage()) {
        if (!this.bundles.has(script)) this.bundles.set(script, evaluatedModules(script));
        const line = (await this.bundles.get(script)!).get(url);
        if (line) return new Blob([line]);
      }
      return undefined;
    } finally {
      later(() => {
        if (--this.recentReads === 0) this.bundles.clear();
      }, KEEP_BUNDLES_MS);
    }
  }
}

/**
 * The lines of a bundle that end in a `sourceURL` comment with a webpack address, by that address. An example here
 * would name the app's whole bundle, since Firefox finds such a comment inside any other.
 */
async function evaluatedModules(bundleUrl: string): Promise<Map<string, string>> {
  const modules = new Map<string, string>();
  const bundle = await fetchBlob(bundleUrl);
  if (!bundle) return modules;
  let unfinished = '';
  await forEachPart(bundle, (text, more) => {
    const lines = text.split('\n');
    lines[0] = unfinished + lines[0];
    if (more) unfinished = lines.pop()!;
    for (const line of lines) {
      const url = [...line.slice(-TAIL_LENGTH).matchAll(/sourceURL=(webpack.+?)\\n/g)].at(-1)?.[1];
      if (url && !modules.has(url)) modules.set(url, line);
    }
  });
  return modules;
}

/** webpack removes a lazy chunk's script element once it has loaded. */
function scriptsOfPage(): Set<string> {
  if (typeof document === 'undefined') return new Set();
  const loaded = performance.getEntriesByType('resource') as PerformanceResourceTiming[];
  return new Set([
    ...Array.from(document.scripts, ({ src }) => src),
    ...loaded.filter(({ initiatorType }) => initiatorType === 'script').map(({ name }) => name),
  ]);
}

/**
 * A blob is kept outside the page. With DevTools open, `response.text()` and `response.body` each hold the page for
 * a tenth of a second or more on a script with a large inline map, and so does asking DevTools for its own copy.
 */
async function fetchBlob(url: string): Promise<Blob | undefined> {
  if (!/^https?:/.test(url)) return undefined;
  try {
    // Chrome's DevTools takes a `fetch` for the script itself, and having no copy of a blob, then shows it as empty.
    if (typeof XMLHttpRequest === 'function') return await requestBlob(url);
    const response = await fetch(url);
    return response.ok ? await response.blob() : undefined;
  } catch {
    return undefined;
  }
}

function requestBlob(url: string): Promise<Blob | undefined> {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.open('GET', url);
    request.responseType = 'blob';
    request.onloadend = () => resolve(request.status === 200 ? (request.response as Blob) : undefined);
    request.send();
  });
}

/** An empty blob has one empty part. */
async function forEachPart(blob: Blob, take: (text: string, more: boolean) => void): Promise<void> {
  const decoder = new TextDecoder();
  for (let start = 0, more = true; more; start += PART_BYTES) {
    const bytes = await blob.slice(start, start + PART_BYTES).arrayBuffer();
    more = start + PART_BYTES < blob.size;
    take(decoder.decode(bytes, { stream: more }), more);
  }
}

function namesScript(stack: string, url: string): boolean {
  if (!stack.includes(url)) return false;
  return stack.split('\n').some((frame) => {
    const place = frame.replace(/:\d+:\d+\)?$/, '');
    return place.endsWith(url) && /(^\s+at (async )?| \(|@)$/.test(place.slice(0, place.length - url.length));
  });
}
