import type { ReactElement, ReactNode } from 'react';

interface SceneProps {
  title: string;
  /** The operators or the rule that the scene is about. */
  tags: string[];
  hint: string;
  children: ReactNode;
}

export function Scene({ title, tags, hint, children }: SceneProps): ReactElement {
  return (
    <section className="scene" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tags.map((tag) => (
          <code key={tag}>{tag}</code>
        ))}
      </header>
      <p className="hint">{hint}</p>
      {children}
    </section>
  );
}

interface StatusProps {
  busy?: boolean;
  error?: string | null;
  children?: ReactNode;
}

export function Status({ busy = false, error, children }: StatusProps): ReactElement {
  return (
    <output className={error ? 'status failed' : 'status'} aria-busy={busy}>
      {error ?? children}
    </output>
  );
}
