import { useEffect, useEffectEvent, type RefObject } from 'react';

/**
 * Hears plain keys pressed anywhere in the panel around `inside`, unless a field or a view has used them. In a
 * shared page, a key pressed with nothing focused counts only while the pointer is on the panel.
 */
export function usePanelKeys(
  inside: RefObject<HTMLElement | null>,
  handle: (event: KeyboardEvent) => void,
): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const panel = inside.current?.closest('.epicscope');
    const target = event.target as Element;
    const isOurs = target === document.body ? panel?.matches(':hover') : panel?.contains(target);
    const isTaken = event.defaultPrevented || target.closest('input, textarea, select, :modal');
    if (isOurs && !isTaken) handle(event);
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event);
    document.addEventListener('keydown', listener);
    return () => document.removeEventListener('keydown', listener);
  }, []);
}
