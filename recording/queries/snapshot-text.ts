import type { Snapshot } from '../protocol';
import { childrenOf, isTagged, isTruncated, preview } from '../model/snapshots';

const COLLECTIONS = new Set(['array', 'set', 'object', 'map']);

/** All that was captured, for the clipboard: JSON where the value is JSON, and otherwise as a console prints. */
export function snapshotText(snapshot: Snapshot, indent = ''): string {
  const tagged = isTagged(snapshot) ? snapshot : undefined;
  if (typeof snapshot !== 'object' || snapshot === null || (tagged && !COLLECTIONS.has(tagged.$))) {
    return preview(snapshot, Infinity);
  }
  const isList = Array.isArray(snapshot) || tagged?.$ === 'array' || tagged?.$ === 'set';
  const deeper = `${indent}  `;
  const children = childrenOf(snapshot);
  const lines = children.map(([key, value]) => {
    const label = isList ? '' : snapshotText(key, deeper) + (tagged?.$ === 'map' ? ' => ' : ': ');
    return label + snapshotText(value, deeper);
  });
  if (isTruncated(snapshot)) lines.push(`… ${(tagged?.size ?? 0) - children.length} more`);
  const body = lines.length === 0 ? '' : `\n${deeper}${lines.join(`,\n${deeper}`)}\n${indent}`;
  const name = tagged?.name && tagged.name !== 'Array' && tagged.name !== 'Object' ? `${tagged.name} ` : '';
  return name + (isList ? `[${body}]` : `{${body}}`);
}
