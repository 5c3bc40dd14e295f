import { useEffect, useRef, type ReactNode } from 'react';
import { IconButton } from '../icon';
import { useEscape } from '../use-escape';
import './files.css';

interface DialogProps {
  title: string;
  wide?: boolean;
  onClose: () => void;
  children: ReactNode;
}

/** Modal while it is rendered. */
export function Dialog({ title, wide, onClose, children }: DialogProps): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current?.showModal();
    dialog.current?.querySelector<HTMLElement>('[data-default]:enabled')?.focus();
    return () => opener?.focus();
  }, []);
  useEscape(dialog, onClose);

  return (
    <dialog ref={dialog} className="es-dialog" data-wide={wide} aria-label={title} onClose={onClose}>
      <div className="es-dialog-title">
        <span className="es-ellipsis">{title}</span>
        <IconButton icon="close" label="Close" onClick={onClose} />
      </div>
      {children}
    </dialog>
  );
}
