import { useEffect, useRef, type ReactNode } from 'react';
import { Icon, IconButton, type IconName } from './icon';
import { useEscape } from './use-escape';

interface PopoverProps {
  icon: IconName;
  label: string;
  open: boolean;
  setOpen: (open: boolean) => void;
  children: ReactNode;
}

/** A toolbar button and the sheet that it opens. Esc, or going elsewhere, closes it. */
export function Popover({ icon, label, open, setOpen, children }: PopoverProps): ReactNode {
  const button = useRef<HTMLButtonElement>(null);
  const sheet = useRef<HTMLDialogElement>(null);

  useEffect(() => {
    if (!open) return undefined;
    sheet.current?.focus({ preventScroll: true });
    const listening = new AbortController();
    const closeIfOutside = ({ target }: Event): void => {
      if (![button, sheet].some(({ current }) => current?.contains(target as Node))) setOpen(false);
    };
    document.addEventListener('pointerdown', closeIfOutside, listening);
    document.addEventListener('focusin', closeIfOutside, listening);
    return () => listening.abort();
  }, [open, setOpen]);

  function close(): void {
    setOpen(false);
    button.current?.focus();
  }
  useEscape(sheet, close);

  return (
    <>
      <button
        ref={button}
        type="button"
        className="es-icon-button"
        title={label}
        aria-label={label}
        aria-haspopup="dialog"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        <Icon name={icon} />
      </button>
      {open && (
        <dialog ref={sheet} open className="es-popover" aria-label={label} tabIndex={-1}>
          <div className="es-popover-title">
            {label}
            <IconButton icon="close" label="Close" onClick={close} />
          </div>
          {children}
        </dialog>
      )}
    </>
  );
}
