/** This page's address with some parameters set, and those that are null removed. */
export function linkWith(parameters: Record<string, string | null>): string {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(parameters)) {
    if (value === null) url.searchParams.delete(name);
    else url.searchParams.set(name, value);
  }
  return url.href;
}
