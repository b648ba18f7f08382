import { expect, test } from 'vitest';
import { PSEUDO_LANGUAGE, pseudoText } from '../core/language/pseudo';
import { inLanguage } from '../core/language/scope';
import { holdReasons, translatedHoldReason } from './hold-reasons';

const shown = (stored: string): string => inLanguage(PSEUDO_LANGUAGE, () => translatedHoldReason(stored));

/** As databases and exports have them. */
const STORED = [
  'A field that people do not see was filled in',
  'Contains “42”',
  'Repeats another comment by the same member',
  'Repeats another post by the same member',
  'Every comment is pre-moderated',
  'Every post is pre-moderated',
  'The member’s first comment',
  'The member’s first post',
  'No comment by this guest has been approved yet',
  'An image from a new member',
  '4 links from a new member',
  '1200 links from a new member',
  'The comment that brought this title was held or removed',
  'Sent without the proof of work, which needs JavaScript',
  'Akismet takes it for spam',
  'Akismet did not check it. It refused THICKET_AKISMET_KEY',
  'Akismet did not check it. It answered 503, with no verdict',
  'Akismet did not check it. It took more than 5 seconds',
  'Akismet did not check it. It could not be reached',
];

test.each(STORED)('translates the stored reason: %s', (stored) => {
  expect(shown(stored)).toBe(pseudoText(stored));
  expect(translatedHoldReason(stored)).toBe(stored);
});

test('a reason is made in English, whoever causes it', () => {
  const made = inLanguage(PSEUDO_LANGUAGE, () => [holdReasons.firstPost(), holdReasons.newMemberLinks(1200)]);
  expect(made).toEqual(['The member’s first post', '1200 links from a new member']);
});

test.each(['casino', 'a “quoted” word', '{word} <b>', '4 links'])('keeps the held word %s as it is', (word) => {
  expect(shown(holdReasons.heldWord(word))).toBe(`${pseudoText('Contains')} “${word}”`);
});

test.each(['', 'Held by another program', 'Mentions “casino”', '4 links'])('leaves “%s” as it is', (unknown) => {
  expect(shown(unknown)).toBe(unknown);
});
