import type { ReactNode } from 'react';

type Tone = 'good' | 'bad' | 'doubtful';

const TONES: Record<string, Tone> = {
  running: 'good',
  pending: 'good',
  errored: 'bad',
  failed: 'bad',
  threw: 'bad',
  cancelled: 'doubtful',
  aborted: 'doubtful',
  stopped: 'doubtful',
  guess: 'doubtful',
};

/** A status in a word, which its colour repeats. */
export function Badge({ word, title, tone }: { word: string; title?: string; tone?: Tone }): ReactNode {
  return (
    <span className="es-word" data-tone={tone ?? TONES[word]} title={title}>
      {word}
    </span>
  );
}

export function GuessBadge(): ReactNode {
  return (
    <Badge word="guess" title="Epicscope could not follow the value all the way, so this may be wrong" />
  );
}
