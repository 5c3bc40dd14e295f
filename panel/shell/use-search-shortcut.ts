import { useEffect, useRef, type RefObject } from 'react';

/** Gives the ref of a box that `/` focuses. In a shared page, only keys pressed inside the panel count. */
export function useSearchShortcut(): RefObject<HTMLInputElement | null> {
  const box = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const panel = box.current?.closest<HTMLElement>('.epicscope');
    const focusOnSlash = (event: KeyboardEvent): void => {
      if (event.key !== '/' || (event.target as Element).matches('input, textarea, select')) return;
      event.preventDefault();
      box.current?.focus();
      box.current?.select();
    };
    panel?.addEventListener('keydown', focusOnSlash);
    return () => panel?.removeEventListener('keydown', focusOnSlash);
  }, []);
  return box;
}
