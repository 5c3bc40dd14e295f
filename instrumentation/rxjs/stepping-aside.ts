// Each hook that is running takes room on the app's stack. So that deep recursion ends as it does without
// Epicscope, hooks can be taken out altogether: even one that only passes the call on would need a frame.
import type { Patch } from '../platform/built-ins';
import type { AnyFunction } from '../platform/stacks';

export enum Aside {
  None = 0,
  /** New subscriptions are not seen. */
  Subscriptions = 1,
  /** Nothing is seen. */
  All = 2,
}

const patches: { patch: Patch; liftedAt: Aside }[] = [];
let current: Aside = Aside.None;
/** An app's endless recursion can overflow the stack half way through a step. The next one then finishes it. */
let isHalfWay = false;

/** How many hooks are running that only pass a call on, and how many may. */
export const passingOn = { depth: 0, limit: 32 };

export function currentlyAside(): Aside {
  return current;
}

/** Has a patch lifted whenever Epicscope steps that far aside. */
export function liftAt(liftedAt: Aside, patch: Patch | null): void {
  if (patch) patches.push({ patch, liftedAt });
}

export function whileAside<T>(aside: Aside, work: () => T): T {
  const outer = current;
  try {
    step(aside);
    return work();
  } finally {
    step(outer);
  }
}

function step(aside: Aside): void {
  if (aside === current && !isHalfWay) return;
  current = aside;
  isHalfWay = true;
  for (const { patch, liftedAt } of patches) {
    if (aside >= liftedAt) patch.lift();
    else patch.apply();
  }
  isHalfWay = false;
}

/**
 * For a function that is handed out, and so cannot be patched back. A proxy with no `apply` trap calls its target
 * with no frame of its own.
 */
export function removableWrapper<T extends AnyFunction>(
  original: T,
  wrapper: (original: T, self: unknown, args: Parameters<T>) => unknown,
): T {
  const handler = {
    get apply(): typeof wrapper | undefined {
      return current === Aside.All ? undefined : wrapper;
    },
  };
  return new Proxy(original, handler as ProxyHandler<T>);
}
