import { createSlice, type PayloadAction } from '@reduxjs/toolkit';
import { ofType } from 'redux-observable';
import { catchError, groupBy, map, mergeMap, of, switchMap } from 'rxjs';
import type { AppEpic } from '../app-epic';

export const CELL_IDS = ['A', 'B', 'C'] as const;
export type CellId = (typeof CELL_IDS)[number];

interface Cell {
  input: number;
  /** A number, or why there is none. */
  output: number | 'busy' | 'failed';
}

const initialState: Record<CellId, Cell> = {
  A: { input: 1, output: 1 },
  B: { input: 2, output: 4 },
  C: { input: 3, output: 9 },
};

export const cellsSlice = createSlice({
  name: 'cells',
  initialState,
  reducers: {
    edited(state, { payload }: PayloadAction<{ id: CellId; input: number }>) {
      state[payload.id] = { input: payload.input, output: 'busy' };
    },
    computed(state, { payload }: PayloadAction<{ id: CellId; output: number }>) {
      state[payload.id].output = payload.output;
    },
    failed(state, { payload }: PayloadAction<{ id: CellId }>) {
      state[payload.id].output = 'failed';
    },
  },
});
export const cells = cellsSlice.actions;

export const cellsEpic: AppEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType(cells.edited.type),
    groupBy(({ payload }) => payload.id),
    mergeMap((cell$) =>
      cell$.pipe(
        switchMap(({ payload: { id, input } }) =>
          api.square(input).pipe(
            map((output) => cells.computed({ id, output })),
            catchError(() => of(cells.failed({ id }))),
          ),
        ),
      ),
    ),
  );
