import type { ReactNode } from 'react';
import { formatList } from '@/lib/core/language/format';
import { t } from '@/lib/core/language/translate';
import { paths } from '@/lib/core/urls/paths';
import { publicUrl } from '@/lib/core/config/config';
import type { Settings } from '@/lib/core/settings/settings';
import { rich } from '../ui/rich';

const scriptTag = (path: string): string => `<script async src="${publicUrl(path)}"></script>`;

function Snippet({ lines }: { lines: string[] }): ReactNode {
  return <code className="secret snippet">{lines.join('\n')}</code>;
}

/** The HTML snippets that an admin copies into the pages of the listed sites. */
export function Snippets({ settings: { embedOrigins, guestComments } }: { settings: Settings }): ReactNode {
  const settings = <a href={paths.adminSettings()} />;
  const [origin] = embedOrigins;
  if (!origin) {
    return (
      <>
        <h2>{t('Comments on your own site')}</h2>
        <p className="aside">
          {rich(
            'List your site under “Embedding” in <settings>the settings</settings>, and the code to copy will show here.',
            { settings },
          )}
        </p>
      </>
    );
  }
  const plainLink = `${publicUrl(paths.embedOpen())}?url=${origin}/THIS-ARTICLE`;
  return (
    <>
      <h2>{t('Comments on your own site')}</h2>
      <p>
        {t(
          'Put this where the comments should stand, on any page of {sites}. The second line serves readers without JavaScript, and needs the article’s own URL.',
          { sites: formatList(embedOrigins, 'disjunction') },
        )}
      </p>
      <Snippet
        lines={[scriptTag(paths.embedScript()), `<noscript><a href="${plainLink}">${t('Comments')}</a></noscript>`]}
      />
      {guestComments === 'off' && (
        <p>
          {rich(
            'Readers must sign in to comment. To let them give only a name, allow guests in <settings>the settings</settings>.',
            { settings },
          )}
        </p>
      )}
      <details>
        <summary>{t('Counts and recent comments')}</summary>
        <p>{t('A link that shows its article’s number of comments:')}</p>
        <Snippet
          lines={[`<a href="/THIS-ARTICLE" data-thicket-count>${t('Comments')}</a>`, scriptTag(paths.countScript())]}
        />
        <p>{t('A list of the site’s newest comments:')}</p>
        <Snippet lines={[scriptTag(paths.recentScript())]} />
      </details>
    </>
  );
}
