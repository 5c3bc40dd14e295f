import type { ReactNode } from 'react';
import type { EventId } from '../../recording/protocol';
import { changesIn } from '../../recording/analysis/state-changes';
import { pathText } from '../../recording/analysis/state-paths';
import { ShortList } from '../parts/show-more';
import { useInspection } from './context';
import { PathWithHistory } from './state-path';
import { ValueTree } from './value-tree';

/** What one State event changed; `state` is 0 for an action that changed nothing. */
export function StateChanges({ state }: { state: EventId }): ReactNode {
  const { recording } = useInspection();
  if (!state) return <p className="es-muted">The state stayed the same.</p>;
  if (recording.valueOf(state) === undefined)
    return <p className="es-muted">What changed was dropped from the recording.</p>;
  const changes = changesIn(recording, state);
  if (changes.length === 0) return <p className="es-muted">A new state object, with the same contents.</p>;
  const sided = changes.filter(({ before, after }) => before !== undefined || after !== undefined);
  return (
    <>
      <ShortList items={sided}>
        {({ path, before, after }, index) => {
          const name = pathText(path);
          return (
            <li key={index} className="es-change">
              <PathWithHistory path={path} current={state}>
                {before !== undefined && (
                  <div data-side="before">
                    <ValueTree
                      value={before}
                      name={`${name} before`}
                      source={{ event: state, path: [index, 1] }}
                    />
                  </div>
                )}
                {after !== undefined && (
                  <div data-side="after">
                    <ValueTree
                      value={after}
                      name={`${name} after`}
                      source={{ event: state, path: [index, before === undefined ? 1 : 2] }}
                    />
                  </div>
                )}
              </PathWithHistory>
            </li>
          );
        }}
      </ShortList>
      {changes.some(({ more }) => more) && <p className="es-caveat">Further changes were left out.</p>}
    </>
  );
}
