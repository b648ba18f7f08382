// The script of every page. Pages work without it. It reads only ids and data- attributes, never wording.
import { keepDrafts } from './forms/drafts';
import { loadEditorWhenUsed } from './forms/editor-loader';
import { startProofWhenTyping } from './forms/proof-loader';
import { sendFormsInBackground } from './forms/send';
import { handOver, keepFrameSession } from './frame-session';
import { closeMenusWhenLeft } from './menus';
import { threadElement } from './thread/dom';
import { startThread } from './thread/start';
import { keepTimesCurrent } from './times';

keepTimesCurrent();
closeMenusWhenLeft();
keepDrafts();
loadEditorWhenUsed();
startProofWhenTyping();
sendFormsInBackground(threadElement() ? startThread() : undefined);
const [account, handover] = ['account', 'handover'].map((id) => document.getElementById(id));
if (account) keepFrameSession(account);
if (handover) handOver(handover);
document.documentElement.dataset.ready = '';
