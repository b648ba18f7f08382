import type { ReactNode } from 'react';
import { t } from '@/lib/core/language/translate';

/** browser/thread/keys.ts implements these. */
function shortcuts(): [key: string, meaning: string][] {
  return [
    ['j', t('Next comment')],
    ['k', t('Previous comment')],
    ['p', t('Parent', { $context: 'the comment that this one answers' })],
    ['n', t('Next new comment')],
    ['c', t('Collapse or expand')],
    ['r', t('Reply, quoting the selected text')],
    ['u', t('Vote up')],
    ['d', t('Vote down')],
    ['?', t('This list')],
    ['Ctrl ↵', t('Send from an editor')],
    ['Esc', t('Close a form')],
  ];
}

export function KeysDialog(): ReactNode {
  return (
    <>
      <button type="button" id="show-keys" className="link keys-button">
        {t('Keyboard shortcuts')}
      </button>
      <dialog id="keys" aria-labelledby="keys-title">
        <h2 id="keys-title">{t('Keyboard shortcuts')}</h2>
        <dl className="keys">
          {shortcuts().map(([key, meaning]) => (
            <div key={key}>
              <dt>
                <kbd>{key}</kbd>
              </dt>
              <dd>{meaning}</dd>
            </div>
          ))}
        </dl>
        <form method="dialog" className="buttons">
          <button>{t('Close', { $context: 'verb' })}</button>
          <label className="choice">
            <input type="checkbox" />
            {t('Use single-key shortcuts')}
          </label>
        </form>
      </dialog>
    </>
  );
}
