// Saves and opens a million events, against one JSON.parse of the same file.
import { readRecording } from '../../recording/files/read';
import { writeRecording } from '../../recording/files/write';
import { largeRecording } from '../../recording/files/testing/sample';

function measure(steps) {
  const start = performance.now();
  for (let [longest, last] = [0, start]; ; last = performance.now()) {
    const { done, value } = steps.next();
    longest = Math.max(longest, performance.now() - last);
    if (done) return { value, total: performance.now() - start, longest };
  }
}

const saving = measure(writeRecording(await largeRecording(1_000_000)));
const text = saving.value.join('');
const bytes = Buffer.from(text);
const opening = measure(readRecording(bytes));

const start = performance.now();
JSON.parse(text);
const parsing = performance.now() - start;

const row = ({ total, longest }) => ({
  'total, ms': Math.round(total),
  'times one JSON.parse of the file': Number((total / parsing).toFixed(1)),
  'longest step, ms': Math.round(longest),
});
console.log(`1,000,000 events make a file of ${(bytes.length / 2 ** 20).toFixed(1)} MiB.`);
console.table({ save: row(saving), open: row(opening) });
