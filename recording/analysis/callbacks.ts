import type { Snapshot } from '../protocol';
import { childrenOf, isTagged } from '../model/snapshots';

const MAX_DEPTH = 4;
/** Functions that an action carries as data, on which nobody waits. */
const NOT_A_CALLBACK =
  /^[A-Z]|^(get|is|to|map)[A-Z]|(component|selector|select|predicate|filter|format|formatter|render|renderer|compare|comparator|transform|parse|parser|mapper|reducer|updater|validate|validator|creator)$/;

/** The path of the first callback in an action, such as `meta.resolve`. */
export function callbackIn(value: Snapshot | undefined, depth = 0): string | undefined {
  if (depth === MAX_DEPTH) return undefined;
  for (const [key, child] of childrenOf(value)) {
    if (typeof key !== 'string' && typeof key !== 'number') continue;
    if (isTagged(child) && child.$ === 'function') {
      const name = String(key);
      if (!NOT_A_CALLBACK.test(name) && !NOT_A_CALLBACK.test(name.toLowerCase())) return name;
    } else {
      const rest = callbackIn(child, depth + 1);
      if (rest) return `${key}.${rest}`;
    }
  }
  return undefined;
}
