import { loadSecondStep } from '@/lib/auth/factors/sign-in';
import { paths } from '@/lib/core/urls/paths';
import { localPath } from '@/lib/core/urls/url';
import type { FormState } from '../form/form-state';
import { leaveFor, refused } from '../form/respond';
import type { Credential } from './auth';
import { sessionToken } from './session-cookie';
import { withWelcome, type Occasion } from './welcome';

/** Longer than any field that could be accepted. */
const MAX_PASSED_ON_LENGTH = 32_000;

/** Signs in through next-auth, and redirects to the form's `next`, through the second-factor page if needed. */
export async function signInWith(
  way: Credential,
  fields: Record<string, string>,
  form: FormData,
  welcome?: Occasion,
): Promise<FormState> {
  const { signIn, SignInRefused } = await import('./auth');
  // Truncated, because next-auth encodes and parses them again.
  const cut = Object.entries(fields).map(([name, typed]) => [name, typed.slice(0, MAX_PASSED_ON_LENGTH)]);
  try {
    await signIn(way, { ...Object.fromEntries(cut), redirect: false, redirectTo: paths.home() });
  } catch (error) {
    if (error instanceof SignInRefused) return refused(error.refusal, form);
    throw error;
  }
  const path = localPath(form.get('next'));
  const next = welcome ? withWelcome(path, welcome) : path;
  return leaveFor((await loadSecondStep(await sessionToken())) ? paths.secondFactor({ next }) : next);
}

/** Every page has a form that signs out, so next-auth loads only when one is sent. */
export async function signOut(): Promise<void> {
  await (await import('./auth')).signOut();
}
