import type { Snapshot, TaggedSnapshot } from '../protocol';
import { shorten } from './shorten';

export function isTagged(snapshot: Snapshot | undefined): snapshot is TaggedSnapshot {
  return typeof snapshot === 'object' && snapshot !== null && Object.hasOwn(snapshot, '$');
}

export function isPlainObject(snapshot: Snapshot | undefined): boolean {
  if (isTagged(snapshot)) return snapshot.$ === 'object' && !snapshot.name;
  return typeof snapshot === 'object' && snapshot !== null && !Array.isArray(snapshot);
}

/** The captured children of an array, an object or a collection. An item's key is its place. */
export function childrenOf(snapshot: Snapshot | undefined): [key: Snapshot, value: Snapshot][] {
  if (typeof snapshot !== 'object' || snapshot === null) return [];
  if (Array.isArray(snapshot)) return snapshot.map((item, index) => [index, item]);
  if (isTagged(snapshot)) return snapshot.entries ?? childrenOf(snapshot.items);
  return Object.entries(snapshot);
}

export function propertyOf(snapshot: Snapshot | undefined, key: string): Snapshot | undefined {
  if (isTagged(snapshot)) return snapshot.entries?.find(([other]) => other === key)?.[1];
  const isPlain = typeof snapshot === 'object' && snapshot !== null && !Array.isArray(snapshot);
  return isPlain && Object.hasOwn(snapshot, key) ? snapshot[key] : undefined;
}

/** The `type` of a value that is shaped like an action. */
export function actionTypeOf(snapshot: Snapshot | undefined): string | undefined {
  const type = propertyOf(snapshot, 'type');
  return typeof type === 'string' ? type : undefined;
}

/** Whether this level of a snapshot leaves something out that the page may still hold. */
export function isTruncated(snapshot: Snapshot | undefined): boolean {
  if (!isTagged(snapshot)) return false;
  if (snapshot.$ === 'cut' || snapshot.$ === 'string') return true;
  return snapshot.$ !== 'opaque' && (snapshot.size ?? 0) > childrenOf(snapshot).length;
}

/** One line, of at most `maxLength` characters, in the manner of a console. */
export function preview(snapshot: Snapshot | undefined, maxLength = 80): string {
  if (snapshot === undefined) return 'no longer held';
  return shorten(describe(snapshot, maxLength), maxLength);
}

function describe(snapshot: Snapshot, room: number): string {
  if (typeof snapshot !== 'object' || snapshot === null) return JSON.stringify(snapshot);
  if (Array.isArray(snapshot)) return `[${describeChildren(snapshot, '', room)}]`;
  if (!isTagged(snapshot)) return `{${describeChildren(snapshot, ': ', room)}}`;

  const { name = '', text = '', size = 0 } = snapshot;
  switch (snapshot.$) {
    case 'undefined':
      return 'undefined';
    case 'bigint':
      return `${text}n`;
    case 'function':
      return `ƒ ${text}()`;
    case 'string':
      return `${JSON.stringify(text)}…`;
    case 'array':
      return `${name}(${size}) [${describeChildren(snapshot, '', room)}]`;
    case 'set':
      return `${name}(${size}) {${describeChildren(snapshot, '', room)}}`;
    case 'map':
      return `${name}(${size}) {${describeChildren(snapshot, ' => ', room)}}`;
    case 'object':
      return `${name} {${describeChildren(snapshot, ': ', room)}}`.trimStart();
    case 'error':
      return `${name}: ${text}`;
    case 'opaque':
      return `${name} ${text}`.trimEnd();
    case 'cut':
      return `${name} …`.trimStart();
    case 'getter':
    case 'cycle':
    case 'redacted':
    case 'state':
      return `[${snapshot.$}]`;
    default:
      return text;
  }
}

function describeChildren(parent: Snapshot, separator: string, room: number): string {
  const parts: string[] = [];
  let left = room;
  for (const [key, value] of childrenOf(parent)) {
    if (left <= 0) return [...parts, '…'].join(', ');
    const keyText = separator === ': ' && typeof key === 'string' ? key : describe(key, left);
    const part = (separator && keyText + separator) + describe(value, left - 1);
    parts.push(part);
    left -= part.length + 2;
  }
  if (isTruncated(parent)) parts.push('…');
  return parts.join(', ');
}
