import type { Node } from '@babel/types';
import type { Span } from './blocks';
import type { ModuleReader } from './constants';
import { Script } from './script';
import type { SourceFile } from './source-file';
import { descendants, isCall, memberOf, unwrap, type Call } from './syntax';
import type { SourcePosition, SourceReader } from '../model/label-types';

/** A node, and the file that it is in. */
export interface Found<N extends Node = Node> {
  node: N;
  file: SourceFile;
}

/** A page that was busy or disconnected may answer later. */
const MAX_ATTEMPTS = 3;
const MODULE_ENDINGS = ['.ts', '.tsx', '.js', '.jsx', '/index.ts', '/index.js'];

/** Leads from stack frames to syntax, reading each script once. */
export class Sources {
  private readonly scripts = new Map<string, Promise<Script | null>>();
  private readonly attempts = new Map<string, number>();
  private readonly unread = new Set<string>();

  constructor(public read: SourceReader) {}

  /** Forgets the scripts that could not be read, and says whether there were any. */
  retry(): boolean {
    const urls = [...this.unread].filter((url) => this.attempts.get(url)! < MAX_ATTEMPTS);
    for (const url of urls) this.scripts.delete(url);
    this.unread.clear();
    return urls.length > 0;
  }

  async positionOf({ url, line, column }: SourcePosition): Promise<SourcePosition> {
    const position = { url, line, column };
    const script = await this.script(url);
    const original = script?.toOriginal(position);
    // Loading the original shows whether there is one to point at.
    if (original) await script!.original(original.url);
    return script?.toOriginal(position) ?? position;
  }

  /** The call that a frame is making: in the original source if it is clear there, or else as it runs. */
  async callAt(
    frame: SourcePosition,
    fits: (call: Call) => boolean = () => true,
  ): Promise<Found<Call> | null> {
    const script = await this.script(frame.url);
    if (!script) return null;
    const position = script.mapsColumnsOf(frame) ? script.toOriginal(frame) : null;
    const original = position && (await script.original(position.url));
    return (
      (original && (await findCall(original, position, fits))) ?? findCall(script.generated, frame, fits)
    );
  }

  /** The call, the `new` or the `await` that a frame is at. Unlike `callAt`, it keeps to an original that it has. */
  async expressionAt(frame: SourcePosition): Promise<Found | null> {
    const script = await this.script(frame.url);
    if (!script) return null;
    const position = script.mapsColumnsOf(frame) ? script.toOriginal(frame) : null;
    const original = position && (await script.original(position.url));
    const [file, place] = original ? [original, position] : [script.generated, frame];
    return (await findAwaitOrNew(file, place)) ?? findCall(file, place, () => true);
  }

  /** Reads what the code at a frame imports by a relative path, from the same source map or from the disk. */
  modulesBeside(frame: SourcePosition): ModuleReader {
    return async ({ file: importer }, specifier) => {
      if (!specifier.startsWith('.')) return null;
      const script = await this.script(frame.url);
      const path = pathFrom(importer.url, specifier);
      for (const url of [path, ...MODULE_ENDINGS.map((ending) => path.replace(/\.js$/, '') + ending)]) {
        const file = await script?.module(url);
        // A long file is parsed in parts, and a part would seem to lack exports.
        const node = file && (await file.treeAround(0));
        if (node) return node.end === file.text.length ? { node, file } : null;
      }
      return null;
    };
  }

  private script(url: string): Promise<Script | null> {
    let script = this.scripts.get(url);
    if (!script) this.scripts.set(url, (script = this.load(url)));
    return script;
  }

  private async load(url: string): Promise<Script | null> {
    this.attempts.set(url, (this.attempts.get(url) ?? 0) + 1);
    const script = await Script.load(url, (wanted) => this.read(wanted)).catch(() => null);
    if (!script) this.unread.add(url);
    return script;
  }
}

/** A line longer than this is minified, and holds too much for "the only call on it" to mean anything. */
const MAX_LOOSE_LINE = 400;

async function findCall(
  file: SourceFile,
  { line: lineNumber, column }: SourcePosition,
  fits: (call: Call) => boolean,
): Promise<Found<Call> | null> {
  const line = file.lineAt(lineNumber);
  if (!line) return null;
  const offset = line.start + column - 1;
  const tree = offset < line.end ? await file.treeAround(offset) : null;
  if (!tree) return null;

  const point = { start: offset, end: offset + 1 };
  const area = line.end - line.start <= MAX_LOOSE_LINE ? line : point;
  const calls = [...descendants(tree, (node) => overlaps(node as Span, area))].filter(isCall).filter(fits);
  const only = (matches: Call[]): Call | undefined => (matches.length === 1 ? matches[0] : undefined);
  // Engines point at the method's name or the parenthesis. Some maps know only where the expression starts.
  const node =
    calls.findLast((call) => overlaps(headOf(call), point)) ??
    only(calls.filter((call) => overlaps(headOf(call), area) || call.start === offset));
  return node ? { node, file } : null;
}

async function findAwaitOrNew(file: SourceFile, { line, column }: SourcePosition): Promise<Found | null> {
  const start = (file.lineAt(line)?.start ?? Infinity) + column - 1;
  const tree = /^(await|new)\b/.test(file.text.slice(start, start + 6)) ? await file.treeAround(start) : null;
  if (!tree) return null;
  const around = descendants(tree, (node) => overlaps(node as Span, { start, end: start + 1 }));
  const node = [...around].findLast((found) => /^(Await|New)Expression$/.test(found.type));
  return node ? { node, file } : null;
}

/** From the name that is called to the first argument. */
function headOf(call: Call): Span {
  const callee = unwrap(call.callee);
  const isDirect = callee.end === call.callee.end;
  const start =
    isDirect && callee.type !== 'Identifier' ? (memberOf(callee)?.object ?? callee).end : callee.start;
  return { start: start!, end: call.arguments[0]?.start ?? call.end! };
}

function overlaps(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

/** `url` may be a path, or have a scheme of a bundler's own, which `URL` would spoil. */
function pathFrom(url: string, specifier: string): string {
  const parts = url
    .replace(/[?#].*/, '')
    .split(/[\\/]/)
    .slice(0, -1);
  for (const part of specifier.split('/')) {
    if (part === '..') parts.pop();
    else if (part !== '.') parts.push(part);
  }
  return parts.join('/');
}
