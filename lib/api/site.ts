import * as z from 'zod';
import { changeTag } from '../moderation/tags';
import { paths } from '../core/urls/paths';
import { loadAbout } from '../site/about';
import { publicUrl } from '../core/config/config';
import { parseLinks } from '../core/settings/links';
import { iconPath } from '../site/appearance';
import { loadSettings } from '../core/settings/settings';
import { shownHtml } from '../core/urls/stored-links';
import { loadTags } from '../posts/tags/list';
import { toAuthor } from './author';
import { emptyResponse, endpoint, type Endpoint } from './endpoint';
import { Author, NextPage, PageQuery } from './schemas';

const Links = z.array(z.object({ label: z.string(), href: z.string() }));

export const SITE_ENDPOINTS: Endpoint[] = [
  endpoint({
    name: 'getSite',
    method: 'GET',
    path: '/site',
    summary: 'Read the site’s name, look, rules and moderators',
    isPublic: true,
    response: z.object({
      name: z.string(),
      description: z.string(),
      rules: z.string().describe('Markdown.'),
      rulesHtml: z.string(),
      accentColor: z.string(),
      logoUrl: z.url().nullable(),
      iconUrl: z.url(),
      mastheadLinks: Links,
      footerLinks: Links,
      moderators: z.array(Author),
    }),
    async run() {
      const [settings, { rulesHtml, staff }] = [await loadSettings(), await loadAbout()];
      const { siteName: name, description, rules, accentColor, logo } = settings;
      return {
        ...{ name, description, rules, rulesHtml: shownHtml(rulesHtml), accentColor },
        logoUrl: logo && publicUrl(paths.image(logo.name)),
        iconUrl: publicUrl(iconPath(settings)),
        mastheadLinks: parseLinks(settings.mastheadLinks),
        footerLinks: parseLinks(settings.footerLinks),
        moderators: staff.map(toAuthor),
      };
    },
  }),
  endpoint({
    name: 'listTags',
    method: 'GET',
    path: '/tags',
    summary: 'List the tags of published posts, the most used first',
    isPublic: true,
    query: PageQuery,
    response: z.object({ tags: z.array(z.object({ name: z.string(), postCount: z.int() })), nextPage: NextPage }),
    async run({ query: { page } }) {
      const { items, hasMore } = await loadTags(page);
      return { tags: items, nextPage: hasMore ? page + 1 : null };
    },
  }),
  endpoint({
    name: 'renameTag',
    method: 'POST',
    path: '/tags/rename',
    summary: 'Rename a tag, merge it into one that exists, or with a null `to` remove it (moderators)',
    body: z.strictObject({ from: z.string(), to: z.string().nullable() }),
    response: z.object({}),
    run: ({ actor, body: { from, to } }) => emptyResponse(changeTag(actor, from, to)),
  }),
];
