import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import PostalMime, { type Email } from 'postal-mime';
import { SMTPServer } from 'smtp-server';
import { freePort } from '@/scripts/free-port.mjs';

/** A real SMTP server on loopback. It is down until `start`. It knows every mailbox but nobody@. */
export async function mailServer() {
  const port = await freePort();
  const received: (Email & { recipients: string[] })[] = [];
  let server: SMTPServer | undefined;
  return {
    url: `smtp://127.0.0.1:${port}`,
    received,
    to: (address: string) => received.filter(({ recipients }) => recipients.includes(address)),
    async start() {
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
      });
      await once(server.listen(port, '127.0.0.1'), 'listening');
    },
    stop: () => new Promise((resolve) => (server ? server.close(resolve) : resolve(undefined))),
  };
}

export function linkIn({ text }: Email, path: string) {
  return new RegExp(`https?://\\S+${path}\\S*`).exec(text)[0];
}
