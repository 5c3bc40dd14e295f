import type { SiteRecord } from '../../recording/protocol';

/** Fetches the page's own scripts and their source maps for a reader, and nothing else. */
export class ScriptReader {
  private readonly maps = new Set<string>();
  /** Kept for the length of one round of questions, which asks for many modules of the same bundle. */
  private readonly bundles = new Map<string, Promise<string | undefined>>();
  private pending = 0;

  async read(url: string, sites: readonly SiteRecord[]): Promise<string | undefined> {
    if (this.maps.has(url)) return fetchText(url);
    if (!sites.some(({ stack }) => namesScript(stack, url))) return undefined;
    if (url.startsWith('webpack')) return this.readEvaluated(url);

    const text = await fetchText(url);
    const comment = text?.slice(Math.max(0, text.lastIndexOf(' sourceMappingURL=') - 3));
    const map = /^\/\/[#@] sourceMappingURL=(?!data:)(\S+)/.exec(comment ?? '')?.[1];
    if (map && URL.canParse(map, url)) this.maps.add(new URL(map, url).href);
    return text;
  }

  /** webpack's `eval` devtools name modules that cannot be fetched. Each is one line of a bundle. */
  private async readEvaluated(url: string): Promise<string | undefined> {
    this.pending++;
    try {
      for (const script of scriptsOfPage()) {
        if (!this.bundles.has(script)) this.bundles.set(script, fetchText(script));
        const text = (await this.bundles.get(script)) ?? '';
        const mark = text.indexOf(`sourceURL=${url}\\n`);
        if (mark >= 0) return text.slice(text.lastIndexOf('\n', mark) + 1).split('\n', 1)[0];
      }
      return undefined;
    } finally {
      if (--this.pending === 0) this.bundles.clear();
    }
  }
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

async function fetchText(url: string): Promise<string | undefined> {
  if (!/^https?:/.test(url)) return undefined;
  try {
    const response = await fetch(url);
    return response.ok ? await response.text() : undefined;
  } catch {
    return undefined;
  }
}

function namesScript(stack: string, url: string): boolean {
  return stack.split('\n').some((frame) => {
    const place = frame.replace(/:\d+:\d+\)?$/, '');
    return place.endsWith(url) && /(^\s+at (async )?| \(|@)$/.test(place.slice(0, place.length - url.length));
  });
}
