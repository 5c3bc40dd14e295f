// What rules ask of an epic's own text. They conclude on every frame, so each answer is remembered.
import type { Node } from '@babel/types';
import { isCall, isFunction, unwrap, type FunctionNode } from '../labels/syntax';
import { perId } from '../model/per-id';
import type { Recording } from '../model/recording';
import type { EpicId } from '../protocol';
import { codeOf, spanOf } from './epic-code';

/** Empty if it is not known. */
export function textOfEpic(recording: Recording, epic: EpicId): string {
  return recording.labels.epics.get(epic)?.source ?? '';
}

export interface WrittenCall {
  text: string;
  /** Its first argument, if that is a function written in place. */
  callback: FunctionNode | undefined;
}

/** Null for an operator that is not written in its epic's own function. */
export const writtenCallOf = perId((recording, operator): WrittenCall | null => {
  const code = codeOf(recording, recording.operators.get(operator)?.epic ?? 0);
  const written = code?.operators.find(({ lanes }) => lanes.includes(operator));
  if (!written) return null;
  const first = isCall(written.node) && written.node.arguments[0] && unwrap(written.node.arguments[0]);
  return {
    text: code!.text.slice(written.start, written.end),
    callback: first && isFunction(first) ? first : undefined,
  };
});

export function textOfNode(epicText: string, node: Node): string {
  const { start, end } = spanOf(node);
  return epicText.slice(start, end);
}
