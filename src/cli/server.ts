// A server for a fixed set of resources. No request ever names a path in the file system.
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline, Readable } from 'node:stream';
import type { LargeBytes } from '../file/large-bytes.js';

export interface Resource {
  type: string;
  /** A file that is too large to hold is read for each request. */
  body: Uint8Array | LargeBytes;
}

const ADDRESS = '127.0.0.1';

const HEADERS = {
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self'",
    // The editor adds its own style sheet.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "connect-src 'self'",
    "worker-src 'self' blob:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

/**
 * A site can point its own name at 127.0.0.1 and then read from here as from itself, but its requests carry that
 * name. Any port will do, so that the page can be reached through a forwarded one.
 */
const isLocal = ({ headers }: IncomingMessage): boolean =>
  /^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? '');

const refusal = (text: string): Resource => ({ type: 'text/plain; charset=utf-8', body: Buffer.from(`${text}\n`) });

function answer(request: IncomingMessage, resources: ReadonlyMap<string, Resource>): [number, Resource] {
  if (!isLocal(request)) return [403, refusal(`This server answers only to ${ADDRESS} and localhost.`)];
  if (request.method !== 'GET' && request.method !== 'HEAD') return [405, refusal('Method not allowed.')];
  const resource = resources.get(request.url!.split('?')[0]);
  return resource ? [200, resource] : [404, refusal('Not found.')];
}

/** Serves `resources`, by their paths, until the program ends. Gives the origin. Port 0 is any free one. */
export async function serve(resources: ReadonlyMap<string, Resource>, port: number): Promise<string> {
  const server = createServer((request, response) => {
    const [status, { type, body }] = answer(request, resources);
    response.writeHead(status, { ...HEADERS, Allow: 'GET, HEAD', 'Content-Type': type, 'Content-Length': body.length });
    if (body instanceof Uint8Array || request.method === 'HEAD')
      response.end(body instanceof Uint8Array ? body : undefined);
    // A file that has changed breaks the response off, and the page says so.
    else pipeline(Readable.from(body, { objectMode: false }), response, () => {});
  });
  await once(server.listen(port, ADDRESS), 'listening');
  return `http://${ADDRESS}:${(server.address() as AddressInfo).port}`;
}
