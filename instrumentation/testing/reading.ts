import { epicName, operatorLabel } from '../../recording/labels/names';
import { Kind } from '../../recording/protocol';

/** Finds things in a recording by their names, and names them back. */
export function reading(recording) {
  const operator = (id) => operatorLabel(recording, id).name;
  const actions = (type) =>
    [...recording.actions.ids].filter((id) => recording.actions.get(id).type === type);
  return {
    actions,
    /** The newest action of a type. */
    action: (type) => actions(type).at(-1),
    epic: (name) => [...recording.epics.keys()].find((id) => epicName(recording, id) === name),
    lane: (name) => [...recording.operators.keys()].find((id) => operator(id) === name),
    operator,
    /** An action's type, or else the name of the event's operator. */
    name: (id) =>
      recording.events.kind(id) === Kind.Action
        ? recording.actions.get(id).type
        : operator(recording.events.operator(id)),
  };
}
