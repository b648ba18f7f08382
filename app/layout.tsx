import type { Metadata, Viewport } from 'next';
import type { ReactNode } from 'react';
import { embedTheme, isEmbedPage } from '@/components/embed/framing';
import { Masthead } from '@/components/site/masthead';
import { siteSettings } from '@/components/site/settings';
import { Clock } from '@/components/ui/clock';
import '@/components/ui/base.css';
import '@/components/ui/forms.css';
import '@/components/ui/prose.css';
import '@/components/ui/lists.css';
import '@/components/thread/comment.css';
import '@/components/thread/thread.css';
import '@/components/embed/embed.css';

export const dynamic = 'force-dynamic';

export const viewport: Viewport = { colorScheme: 'light dark' };

export async function generateMetadata(): Promise<Metadata> {
  const { siteName } = await siteSettings();
  return {
    title: { default: siteName, template: `%s · ${siteName.replaceAll('%s', '%\u200bs')}` },
    icons: '/icon.svg',
  };
}

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en" data-theme={embedTheme()}>
      <body>
        {!isEmbedPage() && <Masthead />}
        <main id="main">{children}</main>
        <Clock />
      </body>
    </html>
  );
}
