import type { PayloadAction } from '@reduxjs/toolkit';

/** The state and reducers that the epic's, the thunk's and the saga's searches have in common. */
export interface SearchState {
  query: string;
  results: string[];
  busy: boolean;
  error: string | null;
}

export const NO_SEARCH: SearchState = { query: '', results: [], busy: false, error: null };

export const searchReducers = {
  typed(state: SearchState, { payload }: PayloadAction<string>): void {
    Object.assign(state, { query: payload, busy: true, error: null });
  },
  succeeded(state: SearchState, { payload }: PayloadAction<string[]>): void {
    Object.assign(state, { results: payload, busy: false });
  },
  failed(state: SearchState, { payload }: PayloadAction<string>): void {
    Object.assign(state, { results: [], busy: false, error: payload });
  },
};
