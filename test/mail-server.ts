import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import PostalMime, { type Email } from 'postal-mime';
import { SMTPServer, type SMTPServerOptions } from 'smtp-server';
import { freePort } from '@/scripts/free-port.mjs';

/** The error that a handler passes to its callback to send a reply such as "550 5.1.1 No such mailbox". */
export function smtpAnswer(answer: string) {
  return Object.assign(new Error(answer.slice(4)), { responseCode: Number(answer.slice(0, 3)) });
}

/** A real SMTP server on loopback. It is down until `start`. It accepts every recipient except nobody@. */
export async function mailServer() {
  const port = await freePort();
  const received: (Email & { recipients: string[] })[] = [];
  let server: SMTPServer | undefined;
  return {
    url: `smtp://127.0.0.1:${port}`,
    received,
    to: (email: string) => received.filter(({ recipients }) => recipients.includes(email)),
    async start(options: SMTPServerOptions = {}) {
      server = new SMTPServer({
        authOptional: true,
        disableReverseLookup: true,
        disabledCommands: ['STARTTLS'],
        onRcptTo: ({ address }, _session, done) =>
          done(address.startsWith('nobody@') ? new Error('5.1.1 No such mailbox') : undefined),
        async onData(stream, { envelope }, done) {
          const recipients = envelope.rcptTo.map(({ address }) => address);
          received.push({ ...(await PostalMime.parse(await buffer(stream))), recipients });
          done();
        },
        ...options,
      });
      // A client that rejects the certificate hangs up, which the server reports as an error.
      server.on('error', () => undefined);
      await once(server.listen(port, '127.0.0.1'), 'listening');
    },
    stop: () => new Promise((resolve) => (server ? server.close(resolve) : resolve(undefined))),
  };
}

export function linkIn({ text }: Email, path: string) {
  return new RegExp(`https?://\\S+${path}\\S*`).exec(text)[0];
}
