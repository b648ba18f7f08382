// Node closes a connection as soon as its client hangs up, and a few hundred at once stop the server for several pages'
// time. So they are closed a few in each turn of the event loop.
import type { IncomingMessage, Server } from 'node:http';
import type { Socket } from 'node:net';

const CLOSED_PER_TURN = 3;

/** Whether the client has hung up. */
export function isGone({ socket }: IncomingMessage): boolean {
  return !socket.writable || socket.readableEnded;
}

export function closeHangUpsGradually(server: Server): void {
  const hungUp: Socket[] = [];
  function closeSome(): void {
    for (const socket of hungUp.splice(0, CLOSED_PER_TURN)) socket.end();
    if (hungUp.length > 0) setImmediate(closeSome);
  }
  Object.assign(server, { httpAllowHalfOpen: true }).on('connection', (socket: Socket) =>
    socket.once('end', () => hungUp.push(socket) === 1 && setImmediate(closeSome)),
  );
}
