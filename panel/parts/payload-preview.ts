import type { Snapshot } from '../../recording/protocol';
import { actionTypeOf, childrenOf, isTruncated, preview } from '../../recording/model/snapshots';

/** What an action carries besides its type, in one line; empty if nothing. */
export function payloadPreview(action: Snapshot | undefined, maxLength: number): string {
  const fields = childrenOf(action).filter(
    ([key, value]) => key !== 'type' && preview(value, 10) !== 'undefined',
  );
  const more = isTruncated(action);
  if (fields.length === 0) return more ? '…' : '';
  if (fields.length === 1 && fields[0]![0] === 'payload' && !more) return preview(fields[0]![1], maxLength);
  return preview({ $: 'object', entries: fields, size: fields.length + Number(more) }, maxLength);
}

/** A value in one line; one that is shaped like an action reads as its type and payload. */
export function valuePreview(value: Snapshot | undefined, maxLength: number): string {
  const type = actionTypeOf(value);
  return type === undefined
    ? preview(value, maxLength)
    : `${type} ${payloadPreview(value, maxLength)}`.trimEnd();
}
