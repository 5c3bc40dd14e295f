import { memo, useLayoutEffect, useMemo, useRef, type ReactNode } from 'react';
import { codeOf, writtenOperatorOf, type EpicCode } from '../../recording/analysis/epic-code';
import { countsOf, type OperatorCounts } from '../../recording/queries/operator-counts';
import type { EpicId, OperatorId } from '../../recording/protocol';
import { formatNumber } from '../format';
import { highlighter, rowsOf, type CodeRow } from './code-rows';
import { useInspection } from './context';
import { Section } from './section';
import './epic-source.css';

const COLUMNS: { key: keyof OperatorCounts; heading: string; meaning: string }[] = [
  { key: 'in', heading: 'in', meaning: 'Values that went in' },
  { key: 'out', heading: 'out', meaning: 'Values that came out' },
  { key: 'dropped', heading: 'drop', meaning: 'Values that it filtered out, ignored or replaced' },
  {
    key: 'cancelled',
    heading: 'cancel',
    meaning: 'Its inners that were cancelled, or inners that it cancelled',
  },
];

/** The heading and two lines. A docked inspector may show little more than these and the marked one. */
const ROWS_ABOVE_MARK = 3;

const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact' });

/** The source of an operator's epic, with that operator marked. */
export function OperatorSource({ operator }: { operator: OperatorId }): ReactNode {
  const epic = useInspection().recording.operators.get(operator)?.epic;
  return epic !== undefined && <EpicSource epic={epic} operator={operator} />;
}

/** An epic's source, with what each operator has done in the margin. */
export function EpicSource({ epic, operator = 0 }: { epic: EpicId; operator?: OperatorId }): ReactNode {
  const code = codeOf(useInspection().recording, epic);
  return (
    code && (
      <Section title="Source">
        <Listing code={code} operator={operator} />
      </Section>
    )
  );
}

function Listing({ code, operator }: { code: EpicCode; operator: OperatorId }): ReactNode {
  const { recording } = useInspection();
  const rows = useMemo(() => rowsOf(code), [code]);
  const tokensIn = useMemo(() => highlighter(code.text), [code.text]);
  const marked = writtenOperatorOf(recording, code, operator);

  // Not `scrollIntoView`, which would also scroll the inspector away from its summary.
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const row = frame.current!.querySelector<HTMLElement>('[aria-current="true"]');
    if (row) frame.current!.scrollTop = row.offsetTop - ROWS_ABOVE_MARK * row.offsetHeight;
  }, [marked?.start]);

  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- it scrolls, by keyboard too
    <div ref={frame} className="es-code" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {COLUMNS.map(({ key, heading, meaning }) => (
              <th key={key} title={meaning}>
                {heading}
              </th>
            ))}
            <th>line</th>
            <th>
              <span className="es-visually-hidden">code</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr
              key={row.start}
              aria-current={marked !== undefined && row.operator === marked}
              data-within={marked !== undefined && row.end > marked.start && row.start < marked.end}
            >
              <Counts counts={row.operator && countsOf(recording, row.operator)} />
              <td className="es-code-line">{row.line}</td>
              <RowText row={row} tokensIn={tokensIn} />
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Counts({ counts }: { counts: OperatorCounts | undefined }): ReactNode {
  return COLUMNS.map(({ key }) => {
    const count = counts?.[key] ?? null;
    // A zero tells where values stop, but most operators never drop or cancel anything.
    const isShown = count !== null && (count > 0 || key === 'in' || key === 'out');
    return (
      <td key={key} data-count={key} title={isShown ? `${formatNumber(count)} ${key}` : undefined}>
        {isShown && COMPACT.format(count)}
      </td>
    );
  });
}

const RowText = memo(function RowText(props: {
  row: CodeRow;
  tokensIn: ReturnType<typeof highlighter>;
}): ReactNode {
  const { start, end, indent, operator } = props.row;
  const span = (from: number, to: number): ReactNode =>
    props.tokensIn(from, to).map(({ text, className }, index) => (
      <span key={index} className={className || undefined}>
        {text}
      </span>
    ));
  const nameEnd = Math.min(end, operator?.nameEnd ?? end);
  return (
    <td className="es-code-text">
      {' '.repeat(indent)}
      {span(start, operator?.start ?? end)}
      {operator && <OperatorName lane={operator.lanes[0]!}>{span(operator.start, nameEnd)}</OperatorName>}
      {span(nameEnd, end)}
    </td>
  );
});

function OperatorName({ lane, children }: { lane: OperatorId; children: ReactNode }): ReactNode {
  const { select } = useInspection();
  return (
    <button type="button" onClick={() => select({ kind: 'operator', operator: lane })}>
      {children}
    </button>
  );
}
