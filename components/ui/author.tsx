import type { ReactNode } from 'react';
import type { Person } from '@/lib/access/person';
import { roleName } from '@/lib/access/role-names';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';

/** avatar.css has a class for each hue. */
const HUES = 8;

const graphemes = new Intl.Segmenter('en');

function initialOf(name: string): string {
  const start = name.slice(Math.max(0, name.search(/[\p{L}\p{N}\p{Extended_Pictographic}]/u)));
  // Most names need no segmenter, which is slow.
  const first = /^[!-~]([ -~]|$)/.test(start)
    ? start.charAt(0)
    : (graphemes.segment(start).containing(0)?.segment ?? '');
  const upper = first.toUpperCase();
  return upper.length === first.length ? upper : first;
}

function hueOf(name: string): number {
  let hash = 0;
  for (let index = 0; index < name.length; index++) hash = (hash * 31 + name.charCodeAt(index)) % 1_000_003;
  return hash % HUES;
}

interface NameProps {
  person: Pick<Person, 'name' | 'avatar'>;
  href?: string;
}

/** A name with its avatar. Without a picture, CSS draws an initial, which needs no request and no element. */
export function Name({ person: { name, avatar }, href }: NameProps): ReactNode {
  const Element = href ? 'a' : 'b';
  if (avatar === null) {
    return (
      <Element className={`u h${hueOf(name)}`} href={href} data-i={initialOf(name)}>
        {name}
      </Element>
    );
  }
  return (
    <Element className="u" href={href}>
      <img src={paths.image(avatar)} alt="" loading="lazy" />
      {name}
    </Element>
  );
}

function badgeName(badge: NonNullable<Person['badge']>): string {
  if (badge === 'guest') return t('guest', { $context: 'mark beside a name' });
  return badge === 'imported' ? t('imported', { $context: 'mark beside a name' }) : roleName(badge);
}

export function Badge({ of: { badge } }: { of: Pick<Person, 'badge'> }): ReactNode {
  if (!badge) return null;
  return <span className={badge === 'admin' || badge === 'moderator' ? 'tag accent' : 'tag'}>{badgeName(badge)}</span>;
}

/** Links to the author's profile. An imported author has no account, and so no link. */
export function Author({ person }: { person: Person }): ReactNode {
  return (
    <>
      <Name person={person} href={person.id === null ? undefined : paths.member(person.id)} />
      <Badge of={person} />
    </>
  );
}
