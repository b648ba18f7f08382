import { unescape } from 'node:querystring';
import type { SendMailOptions } from 'nodemailer';
import { config, publicUrl } from '@/lib/core/config/config';
import { lazyPackage } from '@/lib/core/runtime/lazy-package';
import { loadSettings } from '@/lib/core/settings/settings';
import { failureOf, type Failure } from './failure';

const nodemailer = lazyPackage<typeof import('nodemailer')>('nodemailer');

const TIMEOUTS = { connectionTimeout: 10_000, greetingTimeout: 10_000, socketTimeout: 30_000 };

export interface Message {
  recipient: string;
  subject: string;
  text: string;
  /** The BCP 47 code of the language that it is written in. */
  language: string;
  headers?: SendMailOptions['headers'];
}

/** Sends one mail to the server in SMTP_URL. Resolves to undefined if the server accepts it. */
export async function send({ recipient, subject, text, language, headers }: Message): Promise<Failure | undefined> {
  const from = config().THICKET_MAIL_FROM ?? {
    name: (await loadSettings()).siteName,
    address: `thicket@${new URL(publicUrl()).hostname}`,
  };
  const url = withTimeouts(config().SMTP_URL ?? '');
  try {
    await nodemailer()
      .createTransport(url.href)
      .sendMail({
        from,
        to: { name: '', address: recipient },
        subject,
        text,
        headers: { 'Auto-Submitted': 'auto-generated', 'Content-Language': language, ...headers },
      });
    return undefined;
  } catch (error) {
    return failureOf(error as Error, recipient, [
      subject,
      ...[url.password, url.username].map((part) => unescape(part)),
    ]);
  }
}

function withTimeouts(smtpUrl: string): URL {
  const url = new URL(smtpUrl);
  for (const [name, ms] of Object.entries(TIMEOUTS))
    if (!url.searchParams.has(name)) url.searchParams.set(name, String(ms));
  return url;
}
