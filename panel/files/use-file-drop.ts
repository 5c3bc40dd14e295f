import { useEffect, useEffectEvent, useState } from 'react';

/** Calls `onDrop` with a file that is dropped anywhere on the document. Says whether one is being dragged over. */
export function useFileDrop(onDrop: (file: File) => void): boolean {
  const [isOver, setOver] = useState(false);
  const dropped = useEffectEvent(onDrop);

  useEffect(() => {
    const listening = new AbortController();
    // Each element that the pointer crosses is entered before the last one is left.
    let depth = 0;
    const listen = (
      type: `drag${'enter' | 'leave' | 'over'}` | 'drop',
      handle: (event: DragEvent) => void,
    ): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        handle(event);
        setOver(depth > 0);
      };
      document.addEventListener(type, listener, listening);
    };
    listen('dragenter', () => depth++);
    listen('dragleave', () => (depth = Math.max(0, depth - 1)));
    listen('dragover', () => {});
    listen('drop', ({ dataTransfer }) => {
      depth = 0;
      if (dataTransfer?.files[0]) dropped(dataTransfer.files[0]);
    });
    return () => listening.abort();
  }, []);

  return isOver;
}
