import type { ReactElement } from 'react';
import { search } from '../scenes/search';
import type { SearchState } from '../scenes/search-state';
import { sagaSearch, searchByThunk } from '../scenes/thunk-and-saga';
import { useAppDispatch, useAppSelector } from './hooks';
import { Scene, Status } from './scene';

interface SearchBoxProps {
  label: string;
  state: SearchState;
  onType: (query: string) => void;
}

function SearchBox({ label, state, onType }: SearchBoxProps): ReactElement {
  const { query, results, busy, error } = state;
  return (
    <>
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        value={query}
        onChange={(event) => onType(event.target.value)}
      />
      <Status busy={busy} error={error}>
        {busy ? 'Searching' : results.join(', ') || (query && 'No packages match')}
      </Status>
    </>
  );
}

export function SearchScene(): ReactElement {
  const dispatch = useAppDispatch();
  return (
    <Scene
      title="Type-ahead search"
      tags={['debounceTime', 'switchMap']}
      hint="Type “rx”, pause, then type on before the answer comes: the first request is aborted."
    >
      <SearchBox
        label="Search packages"
        state={useAppSelector((state) => state.search)}
        onType={(query) => dispatch(search.typed(query))}
      />
    </Scene>
  );
}

export function ThunkAndSagaScene(): ReactElement {
  const dispatch = useAppDispatch();
  return (
    <Scene
      title="Thunk and saga"
      tags={['same store']}
      hint="The same search without an epic. Their actions are listed as coming from outside."
    >
      <SearchBox
        label="Search with a thunk"
        state={useAppSelector((state) => state.thunkSearch)}
        onType={(query) => void dispatch(searchByThunk(query))}
      />
      <SearchBox
        label="Search with a saga"
        state={useAppSelector((state) => state.sagaSearch)}
        onType={(query) => dispatch(sagaSearch.typed(query))}
      />
    </Scene>
  );
}
