// The one script of every page. Pages work without it, and it finds all that it needs in their ids and data- attributes.
import { keepDrafts } from './forms/drafts';
import { loadEditorWhenUsed } from './forms/editor-loader';
import { sendFormsInBackground } from './forms/send';
import { threadElement } from './thread/dom';
import { startThread } from './thread/start';
import { keepTimesCurrent } from './times';

keepTimesCurrent();
keepDrafts();
loadEditorWhenUsed();
sendFormsInBackground(threadElement() ? startThread() : undefined);
document.documentElement.dataset.ready = '';
