import { createSlice, type PayloadAction } from '@reduxjs/toolkit';
import { ofType } from 'redux-observable';
import { map, switchMap, take, takeUntil } from 'rxjs';
import type { AppEpic } from '../app-epic';

export interface Card {
  name: string;
  cost: number;
}

interface CardState {
  /** The card that the modal asks about. */
  chosen: Card | null;
  last: Card | null;
  spent: number;
}

const initialState: CardState = { chosen: null, last: null, spent: 0 };

export const cardSlice = createSlice({
  name: 'card',
  initialState,
  reducers: {
    chosen: (state, { payload }: PayloadAction<Card>) => ({ ...state, chosen: payload }),
    paid: (state) => ({ ...state, chosen: null }),
    modalClosed: (state) => ({ ...state, chosen: null }),
    played: (state, { payload }: PayloadAction<Card>) => ({
      ...state,
      last: payload,
      spent: state.spent + payload.cost,
    }),
  },
});
export const card = cardSlice.actions;

export const playCardEpic: AppEpic = (action$) =>
  action$.pipe(
    ofType(card.chosen.type),
    switchMap(({ payload: chosen }) =>
      action$.pipe(
        ofType(card.paid.type),
        take(1),
        map(() => card.played(chosen)),
        takeUntil(action$.pipe(ofType(card.modalClosed.type))),
      ),
    ),
  );
