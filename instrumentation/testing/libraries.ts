// Copies of RxJS and redux-observable of their own, which have never been hooked.
import { createRequire } from 'node:module';
import { installFixture } from '../../e2e/fixtures/install';
import { rxjs5, rxjs6 } from './older-libraries';

const require = createRequire(import.meta.url);

function forgetLibraries() {
  for (const file of Object.keys(require.cache))
    if (/node_modules[\\/](rxjs|redux-observable)[\\/]/.test(file)) delete require.cache[file];
}

async function freshLoader(fixture: string) {
  const load = createRequire(`${await installFixture(fixture)}/`);
  forgetLibraries();
  return load;
}

export function loadLibraries() {
  forgetLibraries();
  return { rx: require('rxjs'), ro: require('redux-observable'), redux: require('redux') };
}

export const loadRxjs6 = async () => rxjs6(await freshLoader('rxjs-6'));
export const loadRxjs5 = async () => rxjs5(await freshLoader('rxjs-5'));

export const VERSIONS = [
  ['RxJS 7', loadLibraries],
  ['RxJS 6', loadRxjs6],
] as const;
