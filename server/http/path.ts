import { paths } from '@/lib/core/urls/paths';

/** Links carry their token in the query, which is never logged, or in this one path. */
export function loggable(path: string): string {
  return path.startsWith(paths.unsubscribeInOneClick('')) ? paths.unsubscribeInOneClick('TOKEN') : path;
}
