/** One character as a reader sees it, such as a family emoji, is seldom longer than this. */
const LONGEST_CHARACTER = 32;

let characters: Intl.Segmenter | undefined;

/** The start of the character that `index` is in. An emoji takes two or more places, and half of one is not text. */
function characterStart(text: string, index: number): number {
  if (text.charCodeAt(index) < 0x80) return index;
  characters ??= new Intl.Segmenter();
  return characters.segment(text.slice(0, index + LONGEST_CHARACTER)).containing(index)?.index ?? index;
}

/** At most `maxLength` long, with `…` in place of its end. */
export function shorten(text: string, maxLength: number): string {
  return text.length > maxLength ? `${text.slice(0, characterStart(text, maxLength - 1))}…` : text;
}

/** The same with `…` in the middle, for names that differ at both ends: `listUsersSuccess`, `listRolesFailure`. */
export function shortenMiddle(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  const end = text.slice(characterStart(text, text.length - Math.floor((maxLength - 1) / 2)));
  return shorten(text, Math.max(1, maxLength - end.length)) + end;
}
