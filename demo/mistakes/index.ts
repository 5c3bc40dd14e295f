import { actionLoop } from './cases/action-loop';
import { dispatchInEpic } from './cases/dispatch-in-epic';
import { dispatchThrew } from './cases/dispatch-threw';
import { duplicateEpic } from './cases/duplicate-epic';
import { epicEnded } from './cases/epic-ended';
import { epicErrored } from './cases/epic-errored';
import { innerLeak } from './cases/inner-leak';
import { missedAction } from './cases/missed-action';
import { missedCancel } from './cases/missed-cancel';
import { notAnAction } from './cases/not-an-action';
import { staleResult } from './cases/stale-result';
import { strandedCallback } from './cases/stranded-callback';
import type { Mistake } from './mistake';

export const MISTAKES: Mistake[] = [
  epicErrored,
  epicEnded,
  notAnAction,
  dispatchThrew,
  actionLoop,
  duplicateEpic,
  staleResult,
  missedCancel,
  missedAction,
  innerLeak,
  dispatchInEpic,
  strandedCallback,
];
