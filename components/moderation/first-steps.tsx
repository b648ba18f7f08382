import type { ReactNode } from 'react';
import { paths } from '@/lib/paths';
import type { FirstSteps } from '@/lib/site/first-steps';
import { Form } from '../ui/form';
import { hideFirstStepsAction } from './actions';

const setting = (group: string, words: string): ReactNode => <a href={`${paths.adminSettings()}#${group}`}>{words}</a>;

export function FirstStepList({ isDone, samplePostId }: FirstSteps): ReactNode {
  const steps: Record<keyof FirstSteps['isDone'], ReactNode> = {
    name: setting('site', 'Name your site'),
    look: setting('look', 'Choose a colour or a logo'),
    rules: setting('site', 'Write the rules'),
    content: (
      <>
        <a href={paths.newPost()}>Write a post</a>, <a href={paths.adminImport()}>import comments</a> or{' '}
        {setting('embedding', 'embed them on your site')}
      </>
    ),
    sample:
      samplePostId &&
      (isDone.sample ? 'Delete the sample post' : <a href={paths.deletePost(samplePostId)}>Delete the sample post</a>),
  };
  return (
    <Form action={hideFirstStepsAction} className="steps">
      <div className="heading">
        <h2>First steps</h2>
        <p className="buttons">
          <button className="link">Hide this list</button>
        </p>
      </div>
      <ol>
        {(Object.keys(steps) as (keyof typeof steps)[]).map(
          (name) =>
            steps[name] && (
              <li key={name} className={isDone[name] ? 'is-done' : undefined}>
                {isDone[name] && <span className="unseen">Done: </span>}
                {steps[name]}
              </li>
            ),
        )}
      </ol>
    </Form>
  );
}
