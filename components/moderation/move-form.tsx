import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import type { Destinations } from '@/lib/moderation/destinations';
import { paths } from '@/lib/core/urls/paths';
import { Hidden, Input, Select } from '../form/fields';
import { Form } from '../form/form';
import { Pager } from '../ui/pager';
import { moveAction } from './actions';

const MAX_INDENT = 12;

function indent(depth: number): string {
  return '\u00a0\u00a0\u00a0'.repeat(Math.min(depth - 1, MAX_INDENT)) + (depth > MAX_INDENT + 1 ? `(${depth}) ` : '');
}

interface Props {
  destinations: Destinations;
  words: string;
  page: number;
}

/** A form for each kind of destination, so that Enter in a field does what that field is for. */
export function MoveForms({ destinations, words, page }: Props): ReactNode {
  const { card, groups, total, hasMore } = destinations;
  const path = paths.moveComment(card.id);
  const form = (to: string, label: string, fields?: ReactNode): ReactNode => (
    <Form action={moveAction}>
      <Hidden name="id" value={card.id} />
      <Hidden name="postId" value={card.postId} />
      <Hidden name="to" value={to} />
      {fields}
      <div className="inline-fields">
        <Input name="reason" label={t('Reason (optional)')} />
        <button>{label}</button>
      </div>
    </Form>
  );
  return (
    <>
      <h2>{t('To a pasted link')}</h2>
      {form(
        'link',
        t('Move to the link'),
        <Input
          name="link"
          label={t('Permalink')}
          hint={t('A comment’s link, to go under it, or a post’s, to go to its top level.')}
          required
        />,
      )}

      <h2 id="list">{t('Under a comment of this thread')}</h2>
      <form action={`${path}#list`} className="filters">
        <label>
          {t('Narrow the list by words')} <input type="search" name="q" defaultValue={words} />
        </label>
        <button className="plain">{t('Narrow', { $context: 'verb' })}</button>
      </form>
      {total === 0 ? (
        <p className="empty">
          {words ? t('No other comment has those words.') : t('The thread has no other comments.')}
        </p>
      ) : (
        form(
          'list',
          t('Move under the chosen comment'),
          <Select
            name="parentId"
            label={t('New parent')}
            hint={t('{count, plural, one {# comment} other {# comments}} to choose from.', { count: total })}
            size={12}
            required
          >
            {groups.map((group) => (
              <optgroup key={group.id} label={t('Branch by {authorAndExcerpt}', { authorAndExcerpt: group.label })}>
                {group.options.map(({ id, depth, label, isParent }) => (
                  <option key={id} value={id} disabled={isParent}>
                    {indent(depth) +
                      (isParent ? t('{authorAndExcerpt} (its parent now)', { authorAndExcerpt: label }) : label)}
                  </option>
                ))}
              </optgroup>
            ))}
          </Select>,
        )
      )}
      <Pager of={{ page, hasMore }} path={path} parameters={{ q: words }} />

      {card.parentId !== null && <h2>{t('To the top level')}</h2>}
      {card.parentId !== null && form('top', t('Move to the top level'))}

      <h2>{t('Out into a new post')}</h2>
      {form('new', t('Move to a new post'), <Input name="title" label={t('Title of the new post')} required />)}
    </>
  );
}
