import type { ReactNode } from 'react';
import { paths } from '@/lib/paths';
import { publicUrl } from '@/lib/site/config';
import type { Settings } from '@/lib/site/settings';

const scriptTag = (path: string): string => `<script async src="${publicUrl(path)}"></script>`;

function Snippet({ lines }: { lines: string[] }): ReactNode {
  return <code className="secret snippet">{lines.join('\n')}</code>;
}

/** What an admin copies into the pages of the listed sites. */
export function Snippets({ settings: { embedOrigins, guestComments } }: { settings: Settings }): ReactNode {
  const settingsLink = <a href={paths.adminSettings()}>the settings</a>;
  const [origin] = embedOrigins;
  if (!origin) {
    return (
      <>
        <h2>Comments on your own site</h2>
        <p className="aside">
          List your site under “Embedding” in {settingsLink}, and the code to copy will show here.
        </p>
      </>
    );
  }
  const plainLink = `${publicUrl(paths.embedOpen())}?url=${origin}/THIS-ARTICLE`;
  return (
    <>
      <h2>Comments on your own site</h2>
      <p>
        Put this where the comments should stand, on any page of {embedOrigins.join(', ')}. The second line serves
        readers without JavaScript, and needs the article’s own URL.
      </p>
      <Snippet lines={[scriptTag(paths.embedScript()), `<noscript><a href="${plainLink}">Comments</a></noscript>`]} />
      {guestComments === 'off' && (
        <p>Readers must sign in to comment. To let them give only a name, allow guests in {settingsLink}.</p>
      )}
      <details>
        <summary>Counts and recent comments</summary>
        <p>A link that shows its article’s number of comments:</p>
        <Snippet lines={['<a href="/THIS-ARTICLE" data-thicket-count>Comments</a>', scriptTag(paths.countScript())]} />
        <p>A list of the site’s newest comments:</p>
        <Snippet lines={[scriptTag(paths.recentScript())]} />
      </details>
    </>
  );
}
