import { paths } from '@/lib/core/urls/paths';
import { withDone } from '../confirmation/done-url';

/** Where linking a provider begins. `permit` is from `permitLinking`. */
export function linkingPath(providerId: string, permit: string): string {
  return paths.oauthLogin(providerId, { link: permit, next: withDone(paths.account(), 'save') });
}
