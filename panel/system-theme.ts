import type { Theme } from './host';

/** A host's `watchTheme` for a plain page: follows the system's colour scheme. */
export function watchSystemTheme(listener: (theme: Theme) => void): () => void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const tell = (): void => listener(dark.matches ? 'dark' : 'light');
  tell();
  dark.addEventListener('change', tell);
  return () => dark.removeEventListener('change', tell);
}
