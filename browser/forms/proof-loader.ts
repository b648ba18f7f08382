// A guest's proof of work is done while they type.
import { MINUTE } from '@/lib/core/runtime/time';
import { one } from '../elements';

/** The server puts the name of the solver's bundle here. */
declare const PROOF_BUNDLE: string;

/** Half as long as the server honours a challenge. */
const MAX_AGE_MS = 30 * MINUTE;

let ready: { proof: Promise<string>; startedAt: number } | undefined;

async function work(url: string): Promise<string> {
  try {
    const response = fetch(url).catch(() => undefined);
    const { solve }: typeof import('../proof') = await import(PROOF_BUNDLE);
    const challenge = await response;
    return challenge?.ok ? await solve(await challenge.text()) : '';
  } catch {
    return '';
  }
}

/** Undefined if the form needs no proof. A failure gives an empty proof, so the comment is held and not lost. */
function proofFor(form: HTMLFormElement | null): Promise<string> | undefined {
  const url = one('[data-challenge]', form)?.dataset.challenge;
  if (!url) return undefined;
  if (!ready || Date.now() - ready.startedAt > MAX_AGE_MS) ready = { proof: work(url), startedAt: Date.now() };
  return ready.proof;
}

/** A proof is valid for one text. If it failed earlier, such as while offline, it is tried once more. */
export async function addProof(form: HTMLFormElement, values: FormData): Promise<void> {
  for (let tries = 0; tries < 2 && values.get('proof') === ''; tries++) {
    const proof = proofFor(form);
    ready = undefined;
    values.set('proof', (await proof) ?? '');
  }
}

export function startProofWhenTyping(): void {
  document.addEventListener('input', ({ target }) => void proofFor((target as HTMLInputElement).form));
}
