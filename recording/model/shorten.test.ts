import { expect, test } from 'vitest';
import { shorten, shortenMiddle } from './shorten';

test('text that fits is left alone, and other text is cut to the length', () => {
  expect([shorten('abcde', 5), shorten('abcdef', 5)]).toEqual(['abcde', 'abcd…']);
  expect([shortenMiddle('abcde', 5), shortenMiddle('abcdef', 5)]).toEqual(['abcde', 'ab…ef']);
});

test.each(['😀', '🇨🇿', '👨‍👩‍👧', 'e\u0301'])('no cut splits %s', (character) => {
  const text = character.repeat(20);
  for (let length = 1; length < text.length; length++) {
    expect(shorten(text, length).replaceAll(character, '')).toBe('…');
    expect(shortenMiddle(text, length).replaceAll(character, '')).toBe('…');
  }
});
