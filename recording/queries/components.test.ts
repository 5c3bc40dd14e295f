import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stronglyConnected } from './components';

test('two nodes share a representative just when each reaches the other', () => {
  const node = fc.integer({ min: 0, max: 7 });
  fc.assert(
    fc.property(fc.array(fc.tuple(node, node), { maxLength: 16 }), (edges) => {
      const successors = new Map<number, Set<number>>();
      for (const [from, to] of edges) successors.set(from, new Set(successors.get(from)).add(to));
      const reaches = (from, to) => {
        const found = new Set([from]);
        for (const each of found) for (const next of successors.get(each) ?? []) found.add(next);
        return found.has(to);
      };
      const components = stronglyConnected(successors);
      for (const a of edges.flat()) {
        for (const b of edges.flat()) {
          expect(components.get(a) === components.get(b)).toBe(reaches(a, b) && reaches(b, a));
        }
      }
    }),
    { seed: 4 },
  );
});

test('a ring of 100,000 nodes does not overflow the stack', () => {
  const size = 100_000;
  const ring = new Map(Array.from({ length: size }, (_, index) => [index, new Set([(index + 1) % size])]));
  expect(new Set(stronglyConnected(ring).values()).size).toBe(1);
});
