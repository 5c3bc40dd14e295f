import type { ReactNode } from 'react';

const TONES: Record<string, 'good' | 'bad' | 'doubtful'> = {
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
export function Badge({ word, title }: { word: string; title?: string }): ReactNode {
  return (
    <span className="es-word" data-tone={TONES[word]} title={title}>
      {word}
    </span>
  );
}

export function GuessBadge(): ReactNode {
  return (
    <Badge word="guess" title="Epicscope could not follow the value all the way, so this may be wrong" />
  );
}
