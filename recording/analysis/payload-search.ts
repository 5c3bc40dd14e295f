import type { Snapshot } from '../protocol';
import { childrenOf, isTagged } from '../model/snapshots';

/** Whether any captured value, at any depth, holds `lowerCaseText`. Property names do not count. */
export function containsText(snapshot: Snapshot | undefined, lowerCaseText: string): boolean {
  if (snapshot === undefined) return false;
  if (typeof snapshot !== 'object' || snapshot === null) {
    return String(snapshot).toLowerCase().includes(lowerCaseText);
  }
  if (isTagged(snapshot) && containsText(snapshot.text, lowerCaseText)) return true;
  return childrenOf(snapshot).some(([, value]) => containsText(value, lowerCaseText));
}
