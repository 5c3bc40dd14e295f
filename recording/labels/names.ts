import { perStructure } from '../per-structure';
import type { EpicId, Family, OperatorId } from '../protocol';
import type { Recording } from '../recording';
import type { OperatorLabel } from './types';

const BEHAVIOUR_NAMES: Partial<Record<Family, string>> = {
  merge: 'mergeMap',
  switch: 'switchMap',
  exhaust: 'exhaustMap',
};

/** The label from the source, or else one from how the operator behaves. */
export function operatorLabel(recording: Recording, id: OperatorId): OperatorLabel {
  const label = recording.labels.operators.get(id);
  if (label) return label;
  const operator = recording.operators.get(id);
  const name =
    operator?.source ?? operator?.hint ?? BEHAVIOUR_NAMES[operator?.family ?? 'unknown'] ?? 'operator';
  return { name, text: name, position: null, internal: false };
}

const uniqueNames = perStructure((recording) => {
  const names = new Map<EpicId, string>();
  const uses = new Map<string, number>();
  for (const { id, functionName } of recording.epics.values()) {
    const name = recording.labels.epics.get(id)?.name ?? (functionName || 'epic');
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    names.set(id, use === 1 ? name : `${name} #${use}`);
  }
  return names;
});

/** Unique within the recording. */
export function epicName(recording: Recording, id: EpicId): string {
  return uniqueNames(recording).get(id) ?? 'unknown epic';
}
