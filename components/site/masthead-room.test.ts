import { expect, test } from 'vitest';
import type { Settings } from '@/lib/core/settings/settings';
import { roomFor } from './masthead-room';

function roomForFive(label: string) {
  const links = Array.from({ length: 5 }, () => ({ label, href: '/' }));
  return roomFor(links, null, { siteName: 'Thicket', logo: null } as Settings);
}

test('a Chinese character takes the room of two Latin ones', () => {
  expect(roomForFive('a'.repeat(8))).toEqual({ needsMenu: false, linksInLine: 5 });
  expect(roomForFive('字'.repeat(8))).toEqual({ needsMenu: true, linksInLine: 4 });
  expect(roomForFive('a'.repeat(16))).toEqual({ needsMenu: true, linksInLine: 4 });
});
