// Node gives a request with an `Upgrade` header, as `curl --http2` sends, to a server's `upgrade` listeners. Only a
// server that has none treats it as an ordinary request. Next adds one, which leaves such a request unanswered.
import { createServer, type IncomingMessage, type Server } from 'node:http';

/** A stand-in for Next to listen on. It gets only the WebSocket that reloads pages in development. */
export function upgradesOf(server: Server, isDevelopment: boolean): Server {
  const standIn = createServer();
  if (!isDevelopment) return standIn;
  server.on('upgrade', (request, socket, head) => {
    if (request.headers.upgrade?.toLowerCase() === 'websocket' && request.url?.startsWith('/_next/')) {
      standIn.emit('upgrade', request, socket, head);
    } else {
      // The server reads the request again, as if on a new connection.
      socket.unshift(Buffer.concat([withoutUpgrade(request), head]));
      server.emit('connection', socket);
    }
  });
  return standIn;
}

function withoutUpgrade({ method, url, httpVersion, headersDistinct }: IncomingMessage): Buffer {
  const lines = Object.entries(headersDistinct).flatMap(([name, values = []]) =>
    name === 'upgrade' ? [] : values.map((value) => `${name}: ${value}`),
  );
  return Buffer.from([`${method} ${url} HTTP/${httpVersion}`, ...lines, '', ''].join('\r\n'), 'latin1');
}
