// Signing in inside an article's frame, through a popup or with the host's token. The host's page sees neither a code
// nor a cookie: the popup's message can reach only a window of our own origin.
import { alertOf, child, one } from './elements';
import { forgetDrafts } from './forms/drafts';
import { send } from './forms/send';
import { navigate, post, reloadFrame } from './requests';

const POPUP = 'popup,width=460,height=680';

export function keepFrameSession(account: HTMLElement): void {
  /** The link that opened the popup. */
  let signInLink: HTMLElement | undefined;

  async function postSession(
    fields: Record<string, string> = {},
  ): Promise<{ isPresent?: boolean; isChanged?: boolean }> {
    const values = new FormData();
    for (const [name, value] of Object.entries(fields)) values.set(name, value);
    return (await post(account.dataset.session ?? '', values)).session ?? {};
  }

  function showFailure(error: unknown): void {
    child(account, '.error')?.remove();
    account.append(alertOf(error));
  }

  async function takeCode(code: string): Promise<void> {
    await postSession({ code });
    const form = signInLink?.closest('form');
    if (!(await postSession()).isPresent) {
      const fallback = one<HTMLAnchorElement>('[data-fallback]', form ?? null);
      if (!form || !fallback) throw new Error(account.dataset.refused);
      forgetDrafts(form);
      return navigate(fallback.href);
    }
    if (!form || !signInLink?.dataset.sends) return reloadFrame();
    const values = new FormData(form);
    values.set('kept', signInLink.dataset.sends);
    values.delete('proof');
    await send(form, values);
  }

  async function takeToken(token: string): Promise<void> {
    if (!token && account.dataset.kind !== 'host') return;
    const { isChanged, isPresent: wasPresent } = await postSession({ token });
    if (!isChanged) return;
    if (!wasPresent && !(await postSession()).isPresent) throw new Error(account.dataset.refused);
    reloadFrame();
  }

  addEventListener('message', ({ origin, source, data }) => {
    if (origin === location.origin && typeof data?.code === 'string') takeCode(data.code).catch(showFailure);
    else if (source === parent && typeof data?.token === 'string') takeToken(data.token).catch(showFailure);
  });

  document.addEventListener('click', (event) => {
    const link = (event.target as Element).closest('a');
    // The server has saved the text. A local draft would be restored again after the comment is posted.
    if (link?.matches('[data-fallback]')) forgetDrafts(link.closest('form') as HTMLFormElement);
    if (link?.dataset.signIn === undefined) return;
    signInLink = link;
    const url = new URL(link.dataset.signIn || link.href, location.href);
    url.searchParams.set('lang', document.documentElement.lang);
    // If the popup is blocked, a real click follows the link, but a scripted click does not.
    if (open(url, 'thicket-sign-in', POPUP) || !event.isTrusted) event.preventDefault();
  });
}

/** Runs in the popup, and posts the code to the frame. The popup stays open if it shows a welcome message. */
export function handOver(page: HTMLElement): void {
  const isWelcomed = one('#welcome') !== null;
  if (!opener) {
    if (!isWelcomed) one('[data-next]', page)?.click();
    return;
  }
  opener.postMessage({ code: page.dataset.code }, location.origin);
  one('[data-unless-handed]', page)?.remove();
  one('[data-if-handed]', page)?.removeAttribute('hidden');
  if (!isWelcomed) close();
}
