// Long loops that yield to the event loop, so that other requests are served meanwhile.
import { yieldToEventLoop } from '@/db/engine/batches';

export { yieldToEventLoop };

/** A few milliseconds of light work, such as looking at a comment. */
export const ITEMS_PER_TURN = 5_000;

/**
 * Visits each item, including any that `visit` appends. It yields after every `perTurn` items, so a shorter list never
 * waits.
 */
export async function eachInTurns<Item>(
  items: Iterable<Item>,
  visit: (item: Item) => void,
  perTurn = ITEMS_PER_TURN,
): Promise<void> {
  const rest = items[Symbol.iterator]();
  // V8 optimises a loop better when it has no `await` in it.
  function visitSome(): boolean {
    for (let left = perTurn; left > 0; left--) {
      const next = rest.next();
      if (next.done) return false;
      visit(next.value);
    }
    return true;
  }
  while (visitSome()) await yieldToEventLoop();
}

/** Like `toSorted`, for an order without ties. It sorts short runs, and then merges them in pairs. */
export async function sortedInTurns<Item>(items: Item[], compare: (a: Item, b: Item) => number): Promise<Item[]> {
  if (items.length <= ITEMS_PER_TURN) return items.toSorted(compare);
  const middle = items.length >> 1;
  const left = await sortedInTurns(items.slice(0, middle), compare);
  await yieldToEventLoop();
  const right = await sortedInTurns(items.slice(middle), compare);
  const merged: Item[] = [];
  let taken = 0;
  await eachInTurns(items.keys(), (index) => {
    const [a, b] = [left[taken], right[index - taken]];
    const takesLeft = b === undefined || (a !== undefined && compare(a, b) < 0);
    merged.push((takesLeft ? a : b) as Item);
    if (takesLeft) taken++;
  });
  return merged;
}
