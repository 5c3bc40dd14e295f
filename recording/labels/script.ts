import { parseExpression } from '@babel/parser';
import {
  decodedMappings,
  FlattenMap,
  generatedPositionFor,
  LEAST_UPPER_BOUND,
  originalPositionFor,
  sourceContentFor,
  type TraceMap,
} from '@jridgewell/trace-mapping';
import { isLocal } from './local-source';
import { getOrAdd } from '../model/get-or-add';
import { nextTurn } from '../model/next-turn';
import { SourceFile } from './source-file';
import { descendants, stringOf } from './syntax';
import type { SourcePosition, SourceReader } from '../model/label-types';

/** A script that a stack names, with its source map if it has one. */
export class Script {
  readonly generated: SourceFile;
  private readonly originals = new Map<string, Promise<SourceFile | null>>();
  /** Originals that a package's map names and the package leaves out. Its script is the better place to open. */
  private readonly unshipped = new Set<string>();

  private readonly neighbours = new Map<string, Promise<SourceFile | null>>();

  /** A page gives only the scripts that its stacks name, so a neighbour is in this one's map or on disk. */
  private readonly neighbour = (url: string): Promise<SourceFile | null> =>
    getOrAdd(this.neighbours, url, async () => {
      if (this.map?.resolvedSources.includes(url)) return this.original(url);
      const text = isLocal(url) ? await this.read(url) : null;
      return text === null ? null : new SourceFile(url, text, () => null, this.neighbour);
    });

  private constructor(
    url: string,
    code: string,
    private readonly map: TraceMap | null,
    private readonly read: SourceReader,
  ) {
    this.generated = new SourceFile(url, code, (position) => this.toOriginal(position), this.neighbour);
  }

  static async load(url: string, read: SourceReader): Promise<Script | null> {
    const answer = await read(url);
    if (answer === null) return null;
    const text = url.startsWith('webpack') ? evaluatedCode(answer) : answer;
    const comment = mapComment(text);
    const map = comment && (await loadMap(comment.url, url, read).catch(() => null));
    if (map) {
      // Parsing a map, decoding it and indexing it for the first look-up each get a turn of their own.
      await nextTurn();
      decodedMappings(map);
      await nextTurn();
    }
    return new Script(
      url,
      comment ? text.slice(0, comment.start) + text.slice(comment.end) : text,
      map,
      read,
    );
  }

  toOriginal({ url, line, column }: SourcePosition): SourcePosition | null {
    if (!this.map || line < 1 || column < 1) return null;
    const needle = { line, column: column - 1 };
    let found = originalPositionFor(this.map, needle);
    if (found.source === null) found = originalPositionFor(this.map, { ...needle, bias: LEAST_UPPER_BOUND });
    if (found.source === null || this.unshipped.has(found.source)) return null;
    return {
      url: found.source,
      line: found.line,
      column: found.column + 1,
      generated: { url, line, column },
    };
  }

  /** A map of lines alone cannot say which call is meant, as a compiler may have joined several lines in one. */
  mapsColumnsOf({ line }: SourcePosition): boolean {
    const segments = (this.map && decodedMappings(this.map)[line - 1]) ?? [];
    return segments.some(([column]) => column > 0);
  }

  private withGenerated(position: SourcePosition): SourcePosition | null {
    const { url: source, line, column } = position;
    const found = generatedPositionFor(this.map!, { source, line, column: column - 1 });
    if (found.line === null) return null;
    return {
      ...position,
      generated: { url: this.generated.url, line: found.line, column: found.column + 1 },
    };
  }

  original(url: string): Promise<SourceFile | null> {
    let file = this.originals.get(url);
    if (!file) this.originals.set(url, (file = this.loadOriginal(url)));
    return file;
  }

  /** Another module, if this script's map holds it or it is on the disk. No server is asked. */
  async module(url: string): Promise<SourceFile | null> {
    const text =
      (this.map && sourceContentFor(this.map, url)) ?? (isLocal(url) ? await this.read(url) : null);
    return typeof text === 'string' ? new SourceFile(url, text, () => null, this.neighbour) : null;
  }

  private async loadOriginal(url: string): Promise<SourceFile | null> {
    // A server may answer an original's URL with compiled code, so only a file on disk stands in for it.
    const isOnDisk = isLocal(url) && url !== this.generated.url;
    const text = sourceContentFor(this.map!, url) ?? (isOnDisk ? await this.read(url) : null);
    if (isOnDisk && typeof text !== 'string') this.unshipped.add(url);
    return typeof text === 'string'
      ? new SourceFile(url, text, (position) => this.withGenerated(position), this.neighbour)
      : null;
  }
}

/** The last `sourceMappingURL` comment, if nothing but comments follows it. */
function mapComment(text: string): { url: string; start: number; end: number } | null {
  const start = text.lastIndexOf('# sourceMappingURL=') - 2;
  const match = start >= 0 && /^\/[/*]# sourceMappingURL=(\S+)(?: \*\/)?/.exec(text.slice(start));
  if (!match) return null;
  const end = start + match[0].length;
  const rest = text.slice(end).split('\n');
  return rest.every((line) => /^\s*(\/\/|\}?\s*$)/.test(line)) ? { url: match[1]!, start, end } : null;
}

async function loadMap(name: string, scriptUrl: string, read: SourceReader): Promise<TraceMap | null> {
  if (name.startsWith('data:')) return new FlattenMap(decodeDataUrl(name), scriptUrl.replaceAll('\\', '/'));
  const isPath = isLocal(scriptUrl) && !scriptUrl.startsWith('file:');
  const url = isPath ? scriptUrl.replace(/[^\\/]*$/, () => name) : new URL(name, scriptUrl).href;
  const text = await read(url);
  return text === null ? null : new FlattenMap(text.replace(/^\)\]\}'.*/, ''), url.replaceAll('\\', '/'));
}

function decodeDataUrl(url: string): string {
  const comma = url.indexOf(',');
  const data = url.slice(comma + 1);
  if (!url.slice(0, comma).endsWith(';base64')) return decodeURIComponent(data);
  // Jest's jsdom has no TextDecoder.
  return atob(data).replace(/[\x80-\xff]+/g, (bytes) =>
    decodeURIComponent(bytes.replace(/./gs, (byte) => `%${byte.charCodeAt(0).toString(16)}`)),
  );
}

/** With webpack's `eval` devtools, the page answers with the bundle's line that evaluates the module. */
function evaluatedCode(line: string): string {
  const call = /^\s*(eval\(.*\));?\s*$/s.exec(line)?.[1];
  if (!call) return line;
  return [...descendants(parseExpression(call))].map(stringOf).find((code) => code !== null) ?? line;
}
