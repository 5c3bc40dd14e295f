import { join, resolve } from 'node:path';
import { ROOT } from '../../../scripts/tools';

export const ROUNDS = Number(process.env.ROUNDS ?? 7);

/** The folder with the package's built files. */
export const LIBRARY = resolve(process.env.LIB ?? join(ROOT, 'dist/lib'));

export const NOTHING_PLANTED = { milliseconds: 0, bytesAnAction: 0, entryBytes: 0 };

/** What is added to every run but the plain ones. */
export const PLANTED = process.env.PLANT
  ? { milliseconds: 400, bytesAnAction: 10, entryBytes: 5000 }
  : NOTHING_PLANTED;
