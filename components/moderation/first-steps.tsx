import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import type { FirstSteps } from '@/lib/site/first-steps';
import { Form } from '../form/form';
import { rich } from '../ui/rich';
import { hideFirstStepsAction } from './actions';

const setting = (group: string, linkText?: string): ReactNode => (
  <a href={`${paths.adminSettings()}#${group}`}>{linkText}</a>
);

export function FirstStepList({ isDone, samplePostId }: FirstSteps): ReactNode {
  const steps: Record<keyof FirstSteps['isDone'], ReactNode> = {
    name: setting('site', t('Name your site')),
    look: setting('look', t('Choose a colour or a logo')),
    rules: setting('site', t('Write the rules')),
    content: rich(
      '<write>Write a post</write>, <import>import comments</import> or <embed>embed them on your site</embed>',
      {
        write: <a href={paths.newPost()} />,
        import: <a href={paths.adminImport()} />,
        embed: setting('embedding'),
      },
    ),
    sample:
      samplePostId &&
      (isDone.sample ? (
        t('Delete the sample post')
      ) : (
        <a href={paths.deletePost(samplePostId)}>{t('Delete the sample post')}</a>
      )),
  };
  return (
    <Form action={hideFirstStepsAction} className="steps">
      <div className="heading">
        <h2>{t('First steps')}</h2>
        <p className="buttons">
          <button className="link">{t('Hide this list')}</button>
        </p>
      </div>
      <ol>
        {(Object.keys(steps) as (keyof typeof steps)[]).map(
          (name) =>
            steps[name] && (
              <li key={name} className={isDone[name] ? 'is-done' : undefined}>
                {isDone[name] && (
                  <span className="unseen">{`${t('Done:', { $context: 'before a finished step' })} `}</span>
                )}
                {steps[name]}
              </li>
            ),
        )}
      </ol>
    </Form>
  );
}
