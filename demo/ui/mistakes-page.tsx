import { useEffect, useState, type ReactElement } from 'react';
import { MISTAKES } from '../mistakes/index';
import { VARIANTS, type Mistake, type Variant } from '../mistakes/mistake';
import type { Stage } from '../mistakes/stage';
import { linkWith } from './links';
import { Status } from './scene';

const SOURCES = import.meta.glob<string>('../mistakes/cases/*.ts', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** The declaration of one epic, from the very file that runs. */
function sourceOf({ rule }: Mistake, variant: Variant): string {
  const paragraphs = SOURCES[`../mistakes/cases/${rule}.ts`]?.split(/\r?\n\r?\n/) ?? [];
  const declaration = paragraphs.find((text) => text.startsWith(`export const ${variant}`)) ?? '';
  return declaration
    .replace('export ', '')
    .replace(/: (MistakeEpic|Start)/, '')
    .replace(/^ *\/\/ @ts-.*\r?\n/m, '');
}

interface MistakesPageProps {
  mistake: Mistake;
  canRun: boolean;
  /** Each run is a page load with one store, so the panel always shows the epic that was asked for. */
  run?: { variant: Variant; stage: Stage };
}

export function MistakesPage({ mistake, canRun, run }: MistakesPageProps): ReactElement {
  return (
    <main className="mistakes">
      <nav aria-label="Mistakes">
        {MISTAKES.map(({ rule, title }) => (
          <a
            key={rule}
            href={linkWith({ rule, run: null })}
            aria-current={rule === mistake.rule ? 'page' : undefined}
          >
            {title}
          </a>
        ))}
      </nav>
      <section className="scene" aria-label={mistake.title}>
        <header>
          <h2>{mistake.title}</h2>
          <code>{mistake.rule}</code>
        </header>
        <p className="hint">{mistake.story} Run each epic, and look at the panel’s Findings tab.</p>
        <div className="variants">
          {VARIANTS.map((variant) => (
            <div key={variant} className={variant}>
              <div className="row">
                <button
                  className="primary"
                  disabled={!canRun}
                  onClick={() => location.assign(linkWith({ run: variant }))}
                >
                  Run the {variant} epic
                </button>
                {run?.variant === variant && <Performance stage={run.stage} />}
              </div>
              <pre>{sourceOf(mistake, variant)}</pre>
            </div>
          ))}
        </div>
      </section>
    </main>
  );
}

function Performance({ stage }: { stage: Stage }): ReactElement {
  const [log, setLog] = useState<{ text: string; count: number }[]>([]);
  const [busy, setBusy] = useState(true);
  useEffect(() => {
    const playing = stage.play(({ type, payload }) => {
      const text = payload ? `${type}(${payload})` : type;
      setLog((earlier) => {
        const last = earlier.at(-1);
        return last?.text === text
          ? [...earlier.slice(0, -1), { text, count: last.count + 1 }]
          : [...earlier, { text, count: 1 }];
      });
    });
    void playing.then(() => setBusy(false));
  }, [stage]);
  return (
    <Status busy={busy}>
      {log.map(({ text, count }) => (count > 1 ? `${text} ×${count}` : text)).join(' → ')}
    </Status>
  );
}
