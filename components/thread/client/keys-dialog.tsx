import { useEffect, useRef, type ReactNode } from 'react';
import { recall, remember } from '../../ui/storage';
import { KEYS, KEYS_OFF } from './keys';

export function KeysDialog({ onClose }: { onClose: () => void }): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} onClose={onClose} aria-labelledby="keys-title">
      <h2 id="keys-title">Keyboard shortcuts</h2>
      <dl className="keys">
        {[...KEYS, ['Ctrl ↵', 'Send from an editor'], ['Esc', 'Close a form']].map(([key, meaning]) => (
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
          <input
            type="checkbox"
            defaultChecked={!recall(KEYS_OFF)}
            onChange={({ target }) => remember(KEYS_OFF, target.checked ? '' : '1')}
          />
          Use single-key shortcuts
        </label>
      </form>
    </dialog>
  );
}
