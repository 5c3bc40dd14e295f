import { useRef, type ReactNode } from 'react';
import { usePanelKeys } from '../use-panel-keys';

interface SearchBoxProps {
  search: string;
  setSearch: (search: string) => void;
  goToMatch: (direction: 1 | -1) => void;
}

export function SearchBox({ search, setSearch, goToMatch }: SearchBoxProps): ReactNode {
  const box = useRef<HTMLInputElement>(null);
  usePanelKeys(box, (event) => {
    if (event.key !== '/' || event.metaKey || event.ctrlKey) return;
    event.preventDefault();
    box.current?.focus();
    box.current?.select();
  });
  return (
    <input
      ref={box}
      className="es-input es-search"
      type="search"
      aria-label="Search"
      placeholder="Type, epic, file, payload, URL or state"
      spellCheck={false}
      value={search}
      onChange={({ target }) => setSearch(target.value)}
      onKeyDown={({ key, shiftKey }) => key === 'Enter' && goToMatch(shiftKey ? -1 : 1)}
    />
  );
}
