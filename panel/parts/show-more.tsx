import { useState, type ReactNode } from 'react';
import { formatNumber } from '../format';

/** How many entries a list shows, and a way to show more. */
export function useLimit(initial: number): [limit: number, raise: () => void] {
  const [limit, setLimit] = useState(initial);
  return [limit, () => setLimit(limit + 50)];
}

export function ShowMore({ left, onClick }: { left?: number; onClick: () => void }): ReactNode {
  return (
    <button type="button" className="es-link es-show-more" onClick={onClick}>
      Show more{left !== undefined && ` (${formatNumber(left)})`}
    </button>
  );
}

interface ShortListProps<T> {
  items: T[];
  initial?: number;
  className?: string;
  /** Gives one `li`, with a key. */
  children: (item: T, index: number) => ReactNode;
}

/** A list that shows its start, so that the DOM does not grow with the recording. */
export function ShortList<T>({ items, initial = 8, className = '', children }: ShortListProps<T>): ReactNode {
  const [limit, raise] = useLimit(initial);
  return (
    <>
      <ul className={`es-list ${className}`}>{items.slice(0, limit).map(children)}</ul>
      {items.length > limit && <ShowMore left={items.length - limit} onClick={raise} />}
    </>
  );
}
