import type { Metadata, Viewport } from 'next';
import type { ReactNode } from 'react';
import { currentViewer } from '@/components/account/viewer';
import { Welcome } from '@/components/account/welcome';
import { embedTheme, isEmbedPage } from '@/components/embed/framing';
import { WithheldRole } from '@/components/factors/withheld-role';
import { Footer } from '@/components/site/footer';
import { Masthead } from '@/components/site/masthead';
import { OwnerStyles } from '@/components/site/owner-styles';
import { siteSettings } from '@/components/site/settings';
import { currentPlace } from '@/components/thread/place';
import { PageProvider } from '@/components/ui/cached-part';
import { isAnsweringForm } from '@/components/ui/route';
import { basePath } from '@/lib/core/urls/base-path';
import { t, translator } from '@/lib/core/language/translate';
import { MAX_FORM_BYTES } from '@/lib/core/limits';
import { iconPath } from '@/lib/site/appearance';
import '@/components/ui/shared.css';
import '@/components/form/page-forms.css';
import '@/components/ui/lists.css';
import '@/components/profile/profile.css';
import '@/components/site/masthead.css';
import '@/components/ui/touch.css';

export const dynamic = 'force-dynamic';

/** Error messages that the script needs when it gets no response from the server. */
function scriptMessages(): Record<string, string> {
  return {
    'data-offline': t('You are offline, so this was not done. Try again.'),
    'data-no-answer': t('The site did not answer, so this was not done. Try again.'),
    'data-too-large': t('This is too long to send: the limit is {megabytes, number} MB.', {
      megabytes: MAX_FORM_BYTES >> 20,
    }),
  };
}

export const viewport: Viewport = { colorScheme: 'light dark' };

export async function generateMetadata(): Promise<Metadata> {
  const settings = await siteSettings();
  const [{ siteName }, icon] = [settings, iconPath(settings)];
  return {
    title: { default: siteName, template: `%s · ${siteName.replaceAll('%s', '%\u200bs')}` },
    icons: settings.icon ? { icon, apple: icon } : icon,
  };
}

export default async function RootLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const isEmbed = isEmbedPage();
  const theme = isEmbed ? embedTheme() : (await currentViewer())?.theme;
  const { language, direction } = translator();
  return (
    <html
      lang={language}
      dir={direction}
      data-theme={theme === 'system' ? undefined : theme}
      data-embed={isEmbed ? '' : undefined}
      data-title={isEmbed ? t('Comments') : undefined}
    >
      <head>
        <OwnerStyles />
      </head>
      <body {...scriptMessages()} data-base={basePath() || undefined}>
        <PageProvider place={currentPlace()} cachesParts={process.env.NODE_ENV === 'production' && !isAnsweringForm()}>
          {!isEmbed && <Masthead />}
          <main id="main">
            <Welcome />
            {!isEmbed && <WithheldRole />}
            {children}
          </main>
          {!isEmbed && <Footer />}
        </PageProvider>
      </body>
    </html>
  );
}
