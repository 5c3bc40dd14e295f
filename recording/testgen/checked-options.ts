import { epicName } from '../labels/names';
import { appEpics } from '../model/outline';
import type { Recording } from '../model/recording';
import type { TimeRange } from '../export/lanes';
import type { EpicId } from '../protocol';
import { RUNNERS, type TestTarget } from './generate';
import type { TestOptions } from './options';

const MAX_LISTED_EPICS = 30;

/** Checks the options of `toTest`, which may come from plain JavaScript. */
export function checkedOptions(
  recording: Recording,
  options: Partial<TestOptions> = {},
): TestTarget & { epic: EpicId; range: TimeRange | null } {
  const { epic: name, importFrom, runner = 'vitest', range, exportName } = options;
  const epic = [...recording.epics.keys()].find((id) => epicName(recording, id) === name);
  if (epic === undefined) {
    const names = appEpics(recording).map(({ id }) => epicName(recording, id));
    const known =
      names.slice(0, MAX_LISTED_EPICS).join(', ') + (names.length > MAX_LISTED_EPICS ? ', …' : '');
    throw new Error(`No epic is named ${JSON.stringify(name)}. The recording has ${known || 'none'}.`);
  }
  if (importFrom !== undefined && (typeof importFrom !== 'string' || !importFrom)) {
    throw new TypeError("importFrom must be the module that exports the epic, such as './epics.js'.");
  }
  if (exportName !== undefined && typeof exportName !== 'string')
    throw new TypeError("exportName must be the name that the epic is exported by, or 'default'.");
  if (!Object.hasOwn(RUNNERS, runner)) {
    throw new TypeError(
      `The runner must be one of ${Object.keys(RUNNERS).join(', ')}, not ${JSON.stringify(runner)}.`,
    );
  }
  const { from = 0, to = Infinity } = range ?? {};
  if (typeof from !== 'number' || typeof to !== 'number' || !(from <= to) || Array.isArray(range)) {
    throw new TypeError('range must be { from, to }, in milliseconds, with from no later than to.');
  }
  return { epic, importFrom, runner, range: range ? { from, to } : null, exportName };
}
