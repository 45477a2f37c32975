import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { MAX_MAIL_SIZE } from '../../../shared/limits';
import { Refusal } from '../../../shared/problem';
import { fail } from '../../../shared/result';
import { rendererFile } from '../../platform/renderer-files';
import { errorCode } from '../../platform/system-error';
import type { Context } from '../../service/context';
import type { Service } from '../../service/service';

/** Room for the largest mail in base64. */
const MAX_BODY_SIZE = MAX_MAIL_SIZE * 1.5;

/** Any port, since an SSH tunnel may forward from another. A rebound DNS name does not pass. */
const LOOPBACK_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/;

const REFUSALS = {
  400: { code: 'bad-call', message: 'The request is not JSON.', next: 'Send the input as a JSON object.' },
  401: {
    code: 'bad-token',
    message: 'The token is missing or out of date.',
    next: 'Open the URL that `applique serve` printed.',
  },
  403: {
    code: 'bad-origin',
    message: 'The request comes from another site.',
    next: 'Open the URL that `applique serve` printed.',
  },
  404: {
    code: 'not-found',
    message: 'There is no such page.',
    next: 'Open the URL that `applique serve` printed.',
  },
  413: {
    code: 'too-large',
    message: 'The file is too large to send through the browser.',
    next: 'Open it by its path instead.',
  },
};

function sendJson(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, {
    'content-type': 'application/json',
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
  });
  response.end(JSON.stringify(body));
}

function refuse(response: ServerResponse, status: keyof typeof REFUSALS): void {
  // The rest of the body is not worth reading.
  response.setHeader('connection', 'close');
  sendJson(response, status, fail(REFUSALS[status]));
}

function isFromOurPage({ headers: { host = '', origin } }: IncomingMessage): boolean {
  return LOOPBACK_HOST.test(host) && (origin === undefined || origin === `http://${host}`);
}

function hasToken(request: IncomingMessage, token: string): boolean {
  const given = Buffer.from(request.headers.authorization ?? '');
  const wanted = Buffer.from(`Bearer ${token}`);
  return given.length === wanted.length && timingSafeEqual(given, wanted);
}

async function answerCall(
  request: IncomingMessage,
  response: ServerResponse,
  name: string,
  service: Service,
): Promise<void> {
  if (Number(request.headers['content-length']) > MAX_BODY_SIZE) return refuse(response, 413);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MAX_BODY_SIZE) return refuse(response, 413);
    chunks.push(chunk);
  }
  let input: unknown;
  try {
    input = JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    return refuse(response, 400);
  }
  sendJson(response, 200, await service(name, input));
}

function streamEvents(response: ServerResponse, context: Context): void {
  response.writeHead(200, { 'content-type': 'application/x-ndjson', 'cache-control': 'no-store' });
  response.flushHeaders();
  response.on(
    'close',
    context.listen((event) => response.write(`${JSON.stringify(event)}\n`)),
  );
}

function listenFailure(error: unknown, port: number): unknown {
  const reason = { EADDRINUSE: 'is in use', EACCES: 'is not open to this user' }[errorCode(error) ?? ''];
  if (!reason) return error;
  return new Refusal({
    code: 'port-unavailable',
    message: `Port ${port} ${reason}.`,
    next: 'Choose another, or leave out --port to take any free one.',
  });
}

/** Serves until the context closes, and gives the URL to open. The token is in its fragment, which browsers do not send. */
export async function startServer(context: Context, service: Service, port: number): Promise<string> {
  const token = randomBytes(24).toString('base64url');

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!isFromOurPage(request)) return refuse(response, 403);
    const [path = ''] = (request.url ?? '').split('?');
    if (path === '/events' || path.startsWith('/api/')) {
      if (!hasToken(request, token)) return refuse(response, 401);
      if (path === '/events') return streamEvents(response, context);
      if (request.method === 'POST')
        return answerCall(request, response, path.slice('/api/'.length), service);
    }
    const file = request.method === 'GET' ? await rendererFile(path) : null;
    if (!file) return refuse(response, 404);
    response.writeHead(200, file.headers).end(file.body);
  }

  const server = createServer(
    (request, response) => void route(request, response).catch(() => response.destroy()),
  );
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: unknown) => {
    throw listenFailure(error, port);
  });
  context.onClose(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/#token=${token}`;
}
