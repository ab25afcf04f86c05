import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream as NodeReadableStream } from 'node:stream/web';
import type { Backend } from './backend';
import { Presence } from './presence';

const LOOPBACK = '127.0.0.1';
/** Any port, for a tunnel may change it. Any other name is a web page that has pointed its domain at us. */
const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/;
const SECRET_BYTES = 24;
const MAX_BODY_BYTES = 4 * 1024 * 1024;

export interface WindowServer {
  /** The app's address, which holds the token. */
  url: string;
  /** Leads to `url` once. It is for a browser's command line, which every user of the machine can read. */
  singleUseUrl: string;
  presence: Presence;
  close(): void;
}

export async function startServer(backend: Backend): Promise<WindowServer> {
  const token = newSecret();
  const ticket = newSecret();
  let ticketUsed = false;
  const presence = new Presence();

  async function answer(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
    const [, secret = '', address] = /^\/([^/?]*)\/([^?]*)/.exec(incoming.url ?? '') ?? [];
    if (!OWN_HOST.test(incoming.headers.host ?? '')) {
      outgoing.writeHead(403).end('dtxscope answers to 127.0.0.1 and localhost only.');
    } else if (!ticketUsed && isSecret(secret, ticket)) {
      ticketUsed = true;
      outgoing.writeHead(303, { location: `/${token}/` }).end();
    } else if (!isSecret(secret, token)) {
      outgoing.writeHead(403).end('Use the whole address that dtxscope printed.');
    } else if (address === 'api/presence') {
      presence.hold(outgoing);
    } else if (incoming.headers['transfer-encoding'] || Number(incoming.headers['content-length']) > MAX_BODY_BYTES) {
      outgoing.writeHead(413).end('That is too large to store.');
    } else {
      await send(await backend.respond(address, toRequest(incoming)), outgoing);
    }
  }

  const server = createServer((incoming, outgoing) => {
    answer(incoming, outgoing).catch(() => outgoing.destroy());
  });
  await once(server.listen(0, LOOPBACK), 'listening');
  const origin = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  return {
    url: `${origin}/${token}/`,
    singleUseUrl: `${origin}/${ticket}/`,
    presence,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

function newSecret(): string {
  return randomBytes(SECRET_BYTES).toString('hex');
}

function isSecret(given: string, secret: string): boolean {
  const bytes = Buffer.from(given);
  return bytes.length === secret.length && timingSafeEqual(bytes, Buffer.from(secret));
}

function toRequest(incoming: IncomingMessage): Request {
  const { method, headers } = incoming;
  const body = method === 'PUT' ? Readable.toWeb(incoming) : null;
  const init = { method, headers: headers.range ? { range: headers.range } : {}, body, duplex: 'half' };
  return new Request(`http://${LOOPBACK}/`, init as RequestInit);
}

async function send(response: Response, outgoing: ServerResponse): Promise<void> {
  outgoing.writeHead(response.status, Object.fromEntries(response.headers));
  if (response.body) await pipeline(response.body as NodeReadableStream<Uint8Array>, outgoing);
  else outgoing.end();
}
