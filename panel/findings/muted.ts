import * as v from 'valibot';
import type { Finding } from '../../recording/findings/finding';
import { epicName } from '../../recording/labels/names';
import type { Recording } from '../../recording/model/recording';
import { defineSetting } from '../settings';

/** Rules that are muted for an epic, as `muteKey` writes them. */
export const mutedRules = defineSetting('muted-rules', v.array(v.string()), []);

/** By the epic's name, since its id does not outlive a reload. */
export function muteKey(recording: Recording, { rule, epic }: Finding): string {
  return epic ? `${rule} ${epicName(recording, epic)}` : rule;
}
