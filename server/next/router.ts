// Routes a request to the built page or route handler, through the interface that Next documents for adapters
// ("Invoking Entrypoints"). Next's own server would do the same with far more time and memory.
import { readFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { config } from '@/lib/core/config/config';
import { packageRoot } from '@/lib/core/runtime/package-files';
import { pathOf, searchParamsOf } from '@/lib/core/urls/paths';

export type NextHandler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

interface Entrypoint {
  handler(request: IncomingMessage, response: ServerResponse, context: { requestMeta: object }): Promise<void>;
}

const NOT_FOUND = '/_not-found';
/** An entrypoint trusts these headers and query parameters, because it expects them only from its router. */
const INTERNAL_HEADER = /^(x-(middleware|next|matched-path|now|prerender|invocation)|next-(?!action$))/;
const INTERNAL_PARAMETER = /^(nxt[PI]|nextInternal)/;

export function builtRouter(): NextHandler {
  const build = join(packageRoot(), '.next');
  const manifest = <Content>(name: string): Content => JSON.parse(readFileSync(join(build, name), 'utf8'));
  const require = createRequire(join(build, 'server/'));
  // Sets the globals that entrypoints expect.
  require('next/dist/build/adapter/setup-node-env.external');

  const files = manifest<Record<string, string>>('server/app-paths-manifest.json');
  const routes = Object.entries(manifest<Record<string, string>>('app-path-routes-manifest.json'));
  const fileOf = new Map(routes.map(([source, route]) => [route, `./${files[source]}`]));
  const { staticRoutes, dynamicRoutes } =
    manifest<Record<'staticRoutes' | 'dynamicRoutes', { page: string; regex: string }[]>>('routes-manifest.json');
  const fixed = new Set(staticRoutes.map(({ page }) => page).filter((page) => !page.startsWith('/_')));
  const patterns = dynamicRoutes.map(({ page, regex }) => ({ page, pattern: new RegExp(regex) }));
  const relativeProjectDir = relative(process.cwd(), packageRoot()) || '.';

  return async (request, response) => {
    const url = withoutInternalParameters(request.url ?? '');
    const path = pathOf(url);
    const tidyPath = path.replace(/[/\\]+/g, '/').replace(/(?<=.)\/$/, '');
    if (tidyPath !== path) return void response.writeHead(308, { location: tidyPath + url.slice(path.length) }).end();

    const route = fixed.has(path) ? path : (patterns.find(({ pattern }) => pattern.test(path))?.page ?? NOT_FOUND);
    if (route === NOT_FOUND) response.statusCode = 404;
    request.url = url;
    for (const name in request.headers) if (INTERNAL_HEADER.test(name)) Reflect.deleteProperty(request.headers, name);
    // A route's code loads on its first request, so the pages that a site never uses take no memory.
    const { handler }: Entrypoint = await require(fileOf.get(route) as string);
    await handler(request, response, { requestMeta: { relativeProjectDir, hostname: `localhost:${config().PORT}` } });
  };
}

function withoutInternalParameters(url: string): string {
  const query = searchParamsOf(url);
  const internal = [...query.keys()].filter((name) => INTERNAL_PARAMETER.test(name));
  for (const name of internal) query.delete(name);
  return internal.length > 0 ? `${pathOf(url)}?${query}` : url;
}
