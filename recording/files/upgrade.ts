import { damaged, RecordingFileError } from './file-error';
import { FILE_VERSION } from './format';

/** Turns the parts of a file into those of the next version. The result is validated afterwards. */
export interface Upgrade {
  header(header: unknown): unknown;
  batch(batch: unknown): unknown;
}

/** By the version that each step starts from. There is one for every version below FILE_VERSION. */
const UPGRADES: Record<number, Upgrade> = {};

/** All the steps from a file's version to the current one, so that the reader knows only today's shape. */
export function upgradeFrom(version: unknown, current = FILE_VERSION, upgrades = UPGRADES): Upgrade {
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    throw damaged('its "version" is not a whole number from 1 up');
  }
  if (version > current) {
    throw new RecordingFileError(
      `The file is from a newer Epicscope: it has format version ${version}, and this one reads up to ` +
        `version ${current}. Update Epicscope to open it.`,
    );
  }
  const steps = Array.from({ length: current - version }, (_, index) => upgrades[version + index]!);
  return {
    header: (header) => steps.reduce((older, step) => step.header(older), header),
    batch: (batch) => steps.reduce((older, step) => step.batch(older), batch),
  };
}
