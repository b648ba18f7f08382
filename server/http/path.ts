import { paths } from '@/lib/core/urls/paths';

/** Next answers 500 to a path with a broken percent-escape. With the signs escaped, it is an unknown page. */
export function withDecodablePath(url: string): string {
  return url.replace(/^[^?]*%[^?]*/, (path) => {
    try {
      decodeURIComponent(path);
      return path;
    } catch {
      return path.replaceAll('%', '%25');
    }
  });
}

/** Links carry their token in the query, which is never logged, or in this one path. */
export function loggable(path: string): string {
  return path.startsWith(paths.unsubscribeInOneClick('')) ? paths.unsubscribeInOneClick('TOKEN') : path;
}
