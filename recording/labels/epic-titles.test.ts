import { combineEpics, ofType } from 'redux-observable';
import { ignoreElements } from 'rxjs';
import { expect, test } from 'vitest';
import { recordStore } from '../../instrumentation/testing/record';
import { appEpics } from '../model/outline';
import { epicMatches } from '../analysis/text-search';
import { reportOf } from '../report/report';
import { epicTitle } from './epic-titles';
import { fileName } from './file-names';

/** One epic named `list` in each file. */
async function listsIn(...files: string[]) {
  const createEpic = () => (action$) => action$.pipe(ofType('list'), ignoreElements());
  const recording = await recordStore(combineEpics(...files.map(createEpic))).recording();
  const epics = appEpics(recording).map(({ id }) => id);
  const urls = files.map((file) => `http://app.test/src/${file}?t=1`);
  recording.labels.operators.clear();
  epics.forEach((epic, index) =>
    recording.labels.epics.set(epic, { name: 'list', position: { url: urls[index], line: 1, column: 1 } }),
  );
  recording.structureChanged();
  return { recording, epics, urls };
}

test.each([
  ['users-epics.ts roles-epics.ts', ['list (users-epics)', 'list (roles-epics)']],
  ['users/index.ts roles/index.ts', ['list (users)', 'list (roles)']],
  ['users/store/epics.ts roles/store/epics.ts', ['list (users)', 'list (roles)']],
  ['admin/users.ts shop/users.ts roles.ts', ['list (admin/users)', 'list (shop/users)', 'list (roles)']],
  ['users.ts users.ts roles.ts', ['list (users)', 'list #2 (users)', 'list (roles)']],
  ['users.ts users.ts', ['list', 'list #2']],
])('epics of one name in %s', async (files, titles) => {
  const { recording, epics } = await listsIn(...files.split(' '));
  expect(epics.map((epic) => epicTitle(recording, epic))).toEqual(titles);
  expect(reportOf(recording).epics[1].name).toBe('list #2');
});

test('a file is named with as many folders as tell it from the others', async () => {
  const { recording, urls } = await listsIn(
    'users/list/index.tsx',
    'roles/list/index.tsx',
    'menu/index.tsx',
    'a/b.ts',
  );
  expect(urls.map((url) => fileName(recording, url))).toEqual([
    'users/list/index.tsx',
    'roles/list/index.tsx',
    'menu/index.tsx',
    'b.ts',
  ]);
});

test('a search finds an epic by its file, and not by what every address has', async () => {
  const { recording, epics } = await listsIn('admin/Users.ts', 'roles.ts');
  const found = (text) => epics.map((epic) => epicMatches(recording, epic, text));
  expect(['admin/users.ts', 'list #2', 'src', 'app.test'].map(found)).toEqual([
    [true, false],
    [false, true],
    [false, false],
    [false, false],
  ]);
});
