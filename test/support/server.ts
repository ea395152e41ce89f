import { afterEach } from '@jest/globals';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

const servers = [];

afterEach(() => {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

/**
 * A stand-in for a service, on loopback. `answer` gets `{ method, url, headers, body }` and gives
 * `[status, body, headers]`, `['reset']` to drop the connection, or nothing to leave it open.
 */
export async function serve(answer) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const { method, url, headers } = incoming;
    const request = { method, url, headers, body: JSON.parse((await text(incoming)) || 'null') };
    requests.push(request);
    const [status, body = {}, more = {}] = answer(request, requests.length) ?? [];
    if (status === 'reset') incoming.socket.resetAndDestroy();
    else if (status) {
      response.writeHead(status, more).end(typeof body === 'string' ? body : JSON.stringify(body));
    }
  });
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { address: `http://127.0.0.1:${server.address().port}`, requests };
}

/** The settings of an AWS client that can reach nothing but `endpoint`. */
export function awsSettings(endpoint) {
  return {
    endpoint,
    region: 'eu-west-1',
    credentials: { accessKeyId: 'dummy', secretAccessKey: 'dummy' },
    maxAttempts: 1,
  };
}
