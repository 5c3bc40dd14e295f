import { Role, type EpicId, type OperatorId } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import type { CssPixels } from '../use-size';
import type { Track } from './track';

/** The same as `--es-row-height`. */
export const ROW_HEIGHT: CssPixels = 22;

export interface Row {
  key: string;
  /** `idle` is the one line for all the epics that have nothing in view. */
  kind: 'actions' | 'epic' | 'operator' | 'inners' | 'idle';
  depth: number;
  epic: EpicId;
  /** The lane's operator, or the one that opened the row's inners. */
  operator: OperatorId;
  track: Track | undefined;
  /** Undefined where there is nothing under it. */
  expanded?: boolean;
  /** It starts one of several chains under the same parent. */
  startsChain?: boolean;
  /** The epics that an `idle` row stands for. */
  folded?: EpicId[];
}

/** Rows that the user, or a selection, has opened or closed, by key. */
export type Expansion = ReadonlyMap<string, boolean>;

export const ACTIONS_KEY = 'actions';
export const IDLE_KEY = 'idle';
export const epicKey = (epic: EpicId): string => `epic-${epic}`;
export const operatorKey = (operator: OperatorId): string => `operator-${operator}`;

/** The keys of the rows that must be open for an operator's lane to show. */
export function keysAbove({ operators }: Recording, id: OperatorId): string[] {
  const keys: string[] = [];
  for (let operator = operators.get(id); operator; operator = operators.get(operator.consumer)) {
    if (operator.role === Role.Output) return [...keys, epicKey(operator.epic)];
    if (operator.role !== Role.Upstream) keys.push(operatorKey(operator.consumer));
  }
  return keys;
}
