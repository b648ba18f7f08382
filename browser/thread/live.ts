// Keeps the page up to date with changes made elsewhere. New comments appear only on request, so that the page never
// moves while it is being read.
import type { ThreadEvent } from '@/lib/core/browser-protocol';
import { alertOf, fromTemplate, isFocusStillOn, slotNamed } from '../elements';
import { reveal, threadElement } from './dom';
import { goTo } from './screen';
import { listen } from './stream';
import { fetchUpdate, enqueue } from './updates';

const offerSlot = (): HTMLElement | undefined => slotNamed('offer');

function offerReload(): void {
  offerSlot()?.replaceChildren(fromTemplate('reload-offer') ?? '');
}

async function takeOffer(button: HTMLElement): Promise<void> {
  if (button.dataset.offer === 'reload') return location.reload();
  if (button.ariaBusy) return;
  button.ariaBusy = 'true';
  try {
    const { update, added } = await enqueue(() => fetchUpdate({ takeOffered: true }));
    if (!update) location.reload();
    for (const comment of added) comment.classList.add('arrived');
    if (!added[0] || !isFocusStillOn(button)) return;
    reveal(added[0]);
    goTo(added[0]);
  } catch (error) {
    button.ariaBusy = null;
    offerSlot()?.replaceChildren(button, alertOf(error));
  }
}

export function followChanges(): void {
  const { dataset } = threadElement();
  let announced = '';
  let isDue = false;
  let leave: (() => void) | undefined;

  async function catchUp(): Promise<void> {
    isDue = false;
    // The answer to a member's own action has usually brought the change already.
    if (announced === dataset.revision) return;
    const answer = await fetchUpdate().catch(() => undefined);
    if (!answer?.update) offerReload();
  }

  function onEvent({ revision, delayMs }: ThreadEvent): void {
    announced = revision;
    if (isDue || announced === dataset.revision) return;
    isDue = true;
    setTimeout(() => enqueue(catchUp), delayMs * (0.5 + Math.random()));
  }

  function listenIfVisible({ type }: Pick<Event, 'type'>): void {
    const isVisible = !document.hidden && type !== 'pagehide';
    if (isVisible && dataset.stream) leave ??= listen(dataset.stream, Number(dataset.post), onEvent);
    else leave = void leave?.();
  }

  listenIfVisible({ type: 'load' });
  for (const type of ['visibilitychange', 'pageshow', 'pagehide']) addEventListener(type, listenIfVisible);
  offerSlot()?.addEventListener('click', ({ target }) => {
    if ((target as HTMLElement).dataset.offer) void takeOffer(target as HTMLElement);
  });
}
