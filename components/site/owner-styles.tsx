import type { ReactNode } from 'react';
import { currentRequest } from '@/lib/core/request';
import { accentCss } from '@/lib/core/settings/accent';
import { customCssPath } from '@/lib/site/appearance';
import { siteSettings } from './settings';

/** The owner's accent and custom CSS, after Thicket's own stylesheet. The accent is inline, which saves a request. */
export async function OwnerStyles(): Promise<ReactNode> {
  const settings = await siteSettings();
  const [accent, href] = [accentCss(settings.accentColor), customCssPath(settings, currentRequest().url)];
  // Lets the content security policy allow it.
  currentRequest().inlineStyle = accent;
  return (
    <>
      {accent && <style dangerouslySetInnerHTML={{ __html: accent }} />}
      {href && <link rel="stylesheet" href={href} />}
    </>
  );
}
