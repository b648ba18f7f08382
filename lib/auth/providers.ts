import { t } from '../core/language/translate';
import { config, UNNAMED_PROVIDER } from '../core/config/config';
import { refuse } from '../core/use-case';

/** A service that people can sign in through. */
export interface Provider {
  id: 'oidc' | 'github' | 'google';
  name: string;
  /**
   * Identities are stored by issuer, so that switching to another server cannot sign people in to the wrong accounts.
   */
  issuer: string;
  clientId: string;
  clientSecret?: string;
}

export const GOOGLE_ISSUER = 'https://accounts.google.com';

export function providers(): Provider[] {
  const env = config();
  const all = [
    [
      'oidc',
      env.THICKET_OIDC_NAME === UNNAMED_PROVIDER
        ? t('single sign-on', { $context: 'in place of a provider’s name' })
        : env.THICKET_OIDC_NAME,
      env.THICKET_OIDC_ISSUER,
      env.THICKET_OIDC_CLIENT_ID,
      env.THICKET_OIDC_CLIENT_SECRET,
    ],
    ['github', 'GitHub', 'https://github.com', env.THICKET_GITHUB_CLIENT_ID, env.THICKET_GITHUB_CLIENT_SECRET],
    ['google', 'Google', GOOGLE_ISSUER, env.THICKET_GOOGLE_CLIENT_ID, env.THICKET_GOOGLE_CLIENT_SECRET],
  ] as const;
  return all.flatMap(([id, name, issuer, clientId, clientSecret]) =>
    issuer && clientId ? { id, name, issuer, clientId, clientSecret } : [],
  );
}

export function takesPasswords(): boolean {
  return config().THICKET_PASSWORD_SIGN_IN;
}

export function requirePasswords(): void {
  if (!takesPasswords()) refuse('forbidden', t('Passwords are switched off on this site.'));
}
