import { useState, type ReactNode } from 'react';
import { epicName } from '../../recording/labels/names';
import type { EventId } from '../../recording/protocol';
import type { Consequence } from '../../recording/queries/consequences';
import { receptionsOf, type Reception, type Stop } from '../../recording/queries/reception';
import { formatNumber } from '../format';
import { ShortList } from '../parts/show-more';
import { useDerived } from '../parts/use-derived';
import { ConsequenceText } from './aftermath';
import { useInspection } from './context';
import { EpicLink, OperatorLink } from './links';
import { Section } from './section';
import { FATE_PHRASES } from './wording';

const SHOWN = 12;

const ABSENCES = {
  never: 'does not listen to action$',
  'not-yet': 'was not listening yet',
  between: 'was not listening then',
  ended: 'had already ended',
};

/** What each epic did with an action. */
export function Receptions({ action }: { action: EventId }): ReactNode {
  const { recording, version } = useInspection();
  const [filter, setFilter] = useState('');
  const { all, incomplete } = useDerived(() => receptionsOf(recording, action), version, action);
  if (all.length === 0) return null;
  const taken = all.filter(({ verdict }) => verdict === 'taken').length;
  const wanted = filter.trim().toLowerCase();
  const shown = all.filter(({ epic }) => epicName(recording, epic).toLowerCase().includes(wanted));
  return (
    <Section title="Epics">
      <p className="es-line">
        <span>
          {taken === 0 ? 'No epic took it' : `Taken by ${formatNumber(taken)} of ${formatNumber(all.length)}`}
        </span>
        {all.length > SHOWN && (
          <input
            className="es-input es-figure es-epic-finder"
            type="search"
            aria-label="Find an epic"
            placeholder="Find an epic"
            value={filter}
            onChange={({ target }) => setFilter(target.value)}
          />
        )}
      </p>
      {incomplete && (
        <p className="es-caveat">Not every event that followed is known, so this may be incomplete.</p>
      )}
      <ShortList items={shown} initial={SHOWN} className="es-verdicts">
        {(reception) => (
          <ReceptionLine key={reception.epic} reception={reception}>
            <EpicLink epic={reception.epic} />
          </ReceptionLine>
        )}
      </ShortList>
    </Section>
  );
}

const MARKS = { taken: '✓', dropped: '✕', missed: '–' };

/** `children` is the subject: the epic, or the action. */
export function ReceptionLine({
  reception,
  children,
}: {
  reception: Reception;
  children: ReactNode;
}): ReactNode {
  return (
    <li data-verdict={reception.verdict}>
      <span className="es-line">
        <span className="es-verdict-mark" aria-hidden="true">
          {MARKS[reception.verdict]}
        </span>
        {children}
      </span>{' '}
      <span className="es-line">
        <Verdict reception={reception} />
      </span>
    </li>
  );
}

function Verdict({ reception }: { reception: Reception }): ReactNode {
  if (reception.verdict === 'missed') return <span className="es-muted">{ABSENCES[reception.absence]}</span>;
  if (reception.verdict === 'dropped') return <StopText stop={reception.stop} />;

  const { consequences, stop, throughState } = reception;
  const having = (relation: Consequence['relation']): Consequence[] =>
    consequences.filter((consequence) => consequence.relation === relation);
  const outputs = having('emitted');
  // The one thing that says best how it came out; "Led to" has the rest.
  const chief =
    outputs[0] ?? having('errored')[0] ?? having('contributed')[0] ?? having('opened')[0] ?? consequences[0];
  const stopped = stop && chief?.relation !== 'errored' && (!chief || stop.event > chief.event);
  return (
    <>
      {throughState && <span className="es-muted">through state$:</span>}
      {outputs.length > 0 && <span className="es-muted">emitted</span>}
      {stopped ? <StopText stop={stop} /> : chief && <ConsequenceText consequence={chief} />}
      {outputs.length > 1 && <span className="es-muted">and {formatNumber(outputs.length - 1)} more</span>}
    </>
  );
}

function StopText({ stop: { fate, operator, event } }: { stop: Stop }): ReactNode {
  return (
    <>
      <span className="es-muted">{FATE_PHRASES[fate]}</span>{' '}
      <OperatorLink operator={operator} event={event} />
    </>
  );
}
