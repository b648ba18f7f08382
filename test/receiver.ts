import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';

/** An HTTP server on loopback that records its requests. Set `answer` to change what it says. */
export async function startReceiver() {
  const received: { url: string; headers: Record<string, string>; body: string }[] = [];
  const server = createServer(async (request, response) => {
    received.push({ url: request.url, headers: request.headers, body: await text(request) });
    receiver.answer(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const receiver = {
    url: `http://127.0.0.1:${server.address().port}`,
    received,
    answer: (response: ServerResponse): unknown => response.end(),
    events: () => received.map(({ body }) => JSON.parse(body)),
    stop: () => server.close().closeAllConnections(),
  };
  return receiver;
}
