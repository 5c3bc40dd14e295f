import { useEffect, useEffectEvent, type RefObject } from 'react';

/**
 * Closes an open sheet on Esc. DevTools listens on the panel's document for that key, cancels it and toggles its
 * drawer, so this takes the key on its way down, before the document gets it.
 */
export function useEscape(sheet: RefObject<HTMLElement | null>, close: () => void): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if (event.key !== 'Escape' || !sheet.current) return;
    event.preventDefault();
    event.stopPropagation();
    close();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event);
    window.addEventListener('keydown', listener, true);
    return () => window.removeEventListener('keydown', listener, true);
  }, []);
}
