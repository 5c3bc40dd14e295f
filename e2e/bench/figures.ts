/** PLANT=1 adds a known slowdown beneath the product, to show that a benchmark's figures notice it. */
export const IS_PLANTED = Boolean(process.env.PLANT);

/** Keeps the thread busy. It uses nothing around it, so that its text can be sent to a page. */
export function spin(ms: number): void {
  for (const end = performance.now() + ms; performance.now() < end;);
}

/** One figure a line, under a title that says what was run. `slowdown` says what PLANT=1 adds. */
export function printFigures(title: string, slowdown: string, figures: Record<string, string>): void {
  console.log(title);
  if (IS_PLANTED) console.log(`With a planted slowdown: ${slowdown}`);
  const width = Math.max(...Object.keys(figures).map(({ length }) => length)) + 2;
  for (const [name, figure] of Object.entries(figures)) console.log(`  ${name.padEnd(width)}${figure}`);
}

export const ms = (time: number, digits = 0): string => `${time.toFixed(digits)} ms`;
export const times = (ratio: number): string => `${ratio.toFixed(2)}×`;
