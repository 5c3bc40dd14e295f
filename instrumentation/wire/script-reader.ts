import type { SiteRecord } from '../../recording/protocol';

/** Fetches the page's own scripts and their source maps for a reader, and nothing else. */
export class ScriptReader {
  private readonly maps = new Set<string>();

  async read(url: string, sites: readonly SiteRecord[]): Promise<string | undefined> {
    const isScript = sites.some(({ stack }) => namesScript(stack, url));
    if (!/^https?:/.test(url) || !(isScript || this.maps.has(url))) return undefined;
    try {
      const response = await fetch(url);
      if (!response.ok) return undefined;
      const text = await response.text();
      const map = isScript && /^\/\/[#@] sourceMappingURL=(?!data:)(\S+)/m.exec(lastComment(text))?.[1];
      if (map) this.maps.add(new URL(map, url).href);
      return text;
    } catch {
      return undefined;
    }
  }
}

function namesScript(stack: string, url: string): boolean {
  return stack.split('\n').some((frame) => /[ (@](https?:\S+?):\d+:\d+\)?$/.exec(frame)?.[1] === url);
}

function lastComment(script: string): string {
  return script.slice(Math.max(0, script.lastIndexOf(' sourceMappingURL=') - 3));
}
