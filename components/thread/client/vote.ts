import { voteAction } from '../../comment/actions';
import { callAction } from '../../ui/call-action';
import { complain, idOf, numberIn, partOf, setNumber } from './dom';

const VALUES: Record<string, number> = { up: 1, down: -1 };

interface Shown {
  vote: number;
  score: number;
}

/** For each comment with votes on their way: what the server last confirmed, and how many answers are due. */
const unsettled = new WeakMap<Element, { confirmed: Shown; due: number }>();

function buttonsOf(comment: Element): HTMLButtonElement[] {
  return [...(partOf(comment, 'footer')?.querySelectorAll('button') ?? [])];
}

function show(comment: Element, { vote, score }: Shown): void {
  for (const button of buttonsOf(comment)) {
    const isPressed = VALUES[button.className] === vote;
    button.ariaPressed = String(isPressed);
    button.name = isPressed ? 'unvote' : button.className;
  }
  setNumber(comment, 'score', score);
}

/** Shows the vote at once, and takes it back if the server refuses it. */
export async function castVote(comment: HTMLElement, button: HTMLButtonElement): Promise<void> {
  const pressed = buttonsOf(comment).find(({ name }) => name === 'unvote');
  const before = { vote: VALUES[pressed?.className ?? ''] ?? 0, score: numberIn(partOf(comment, 'score')) };
  const vote = VALUES[button.name] ?? 0;
  const form = new FormData();
  form.set(button.name, String(idOf(comment)));
  const state = unsettled.get(comment) ?? { confirmed: before, due: 0 };
  unsettled.set(comment, state);
  state.due++;
  show(comment, { vote, score: before.score - before.vote + vote });

  const { error, value } = await callAction(voteAction, form);
  if (value !== undefined) state.confirmed = { vote, score: value };
  complain(comment, error?.message ?? '');
  if (--state.due > 0) return;
  unsettled.delete(comment);
  show(comment, state.confirmed);
}
