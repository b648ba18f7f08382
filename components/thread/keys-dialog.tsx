import type { ReactNode } from 'react';

/** browser/thread/keys.ts gives these their effect. */
const KEYS = [
  ['j', 'Next comment'],
  ['k', 'Previous comment'],
  ['p', 'Parent'],
  ['n', 'Next new comment'],
  ['c', 'Collapse or expand'],
  ['r', 'Reply, quoting the selected text'],
  ['u', 'Vote up'],
  ['d', 'Vote down'],
  ['?', 'This list'],
  ['Ctrl ↵', 'Send from an editor'],
  ['Esc', 'Close a form'],
];

export function KeysDialog(): ReactNode {
  return (
    <>
      <button type="button" id="show-keys" className="link keys-button">
        Keyboard shortcuts
      </button>
      <dialog id="keys" aria-labelledby="keys-title">
        <h2 id="keys-title">Keyboard shortcuts</h2>
        <dl className="keys">
          {KEYS.map(([key, meaning]) => (
            <div key={key}>
              <dt>
                <kbd>{key}</kbd>
              </dt>
              <dd>{meaning}</dd>
            </div>
          ))}
        </dl>
        <form method="dialog" className="buttons">
          <button>Close</button>
          <label className="choice">
            <input type="checkbox" />
            Use single-key shortcuts
          </label>
        </form>
      </dialog>
    </>
  );
}
