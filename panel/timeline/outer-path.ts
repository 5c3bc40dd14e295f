import { Role, type OperatorId } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';

/** In the outer chain, or in a branch of a `merge` or its like at the head of that chain. */
export function isOnOuterPath({ operators }: Recording, id: OperatorId): boolean {
  for (let operator = operators.get(id); operator; operator = operators.get(operator.consumer)) {
    const isBranch = operators.get(operator.consumer)?.source !== undefined;
    if ((operator.role === Role.Inner || operator.role === Role.Side) && !isBranch) return false;
  }
  return true;
}
