import type { Metadata, Viewport } from 'next';
import type { ReactNode } from 'react';
import { Welcome } from '@/components/account/welcome';
import { embedTheme, isEmbedPage } from '@/components/embed/framing';
import { Masthead } from '@/components/site/masthead';
import { siteSettings } from '@/components/site/settings';
import { FORM_BYTES } from '@/lib/limits';
import { paths } from '@/lib/paths';
import '@/components/ui/base.css';
import '@/components/ui/forms.css';
import '@/components/ui/prose.css';
import '@/components/ui/code.css';
import '@/components/ui/maths.css';
import '@/components/ui/lists.css';
import '@/components/thread/comment.css';
import '@/components/thread/thread.css';
import '@/components/embed/embed.css';

export const dynamic = 'force-dynamic';

/** What the script must be able to say without an answer from the server. */
const SCRIPT_WORDS = {
  'data-offline': 'You are offline, so this was not done. Try again.',
  'data-no-answer': 'The site did not answer, so this was not done. Try again.',
  'data-too-large': `This is too long to send: the limit is ${FORM_BYTES >> 20} MB.`,
};

export const viewport: Viewport = { colorScheme: 'light dark' };

export async function generateMetadata(): Promise<Metadata> {
  const { siteName } = await siteSettings();
  return {
    title: { default: siteName, template: `%s · ${siteName.replaceAll('%s', '%\u200bs')}` },
    icons: paths.icon(),
  };
}

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en" data-theme={embedTheme()}>
      <body {...SCRIPT_WORDS}>
        {!isEmbedPage() && <Masthead />}
        <main id="main">
          <Welcome />
          {children}
        </main>
      </body>
    </html>
  );
}
