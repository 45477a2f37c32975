// The bridge to `applique serve`.
import type { Bridge, Reply, ServiceEvent } from '../../shared/api';
import type { Problem } from '../../shared/problem';
import { fail } from '../../shared/result';

const TOKEN_KEY = 'applique.token';
const RETRY_MS = 1500;

const SERVER_GONE: Problem = {
  code: 'server-gone',
  message: 'The Appliqué server does not answer.',
  next: 'Check that “applique serve” is still running. This page reconnects by itself.',
};

const NOT_ADMITTED: Problem = {
  code: 'not-admitted',
  message: 'This page does not have the server’s token.',
  next: 'Open the whole address that “applique serve” printed. It changes with each start.',
};

/** Moves the token out of the address, where it would reach the history and screenshots. */
function takeToken(): boolean {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  if (token === null) return false;
  sessionStorage.setItem(TOKEN_KEY, token);
  history.replaceState(null, '', location.pathname);
  return true;
}

function authorization(): Record<string, string> {
  return { Authorization: `Bearer ${sessionStorage.getItem(TOKEN_KEY) ?? ''}` };
}

function problemOfStatus({ status }: Response): Problem {
  return status === 401 || status === 403 ? NOT_ADMITTED : SERVER_GONE;
}

async function post(name: string, input: unknown): Promise<Reply> {
  try {
    const response = await fetch(`api/${name}`, {
      method: 'POST',
      headers: { ...authorization(), 'Content-Type': 'application/json' },
      body: JSON.stringify(input),
    });
    const isReply = response.headers.get('Content-Type')?.includes('json');
    return isReply ? ((await response.json()) as Reply) : fail(problemOfStatus(response));
  } catch {
    return fail(SERVER_GONE);
  }
}

async function readEvents(
  body: NonNullable<Response['body']>,
  emit: (event: ServiceEvent) => void,
): Promise<void> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unfinished + chunk.value).split('\n');
    unfinished = lines.pop() ?? '';
    for (const line of lines) if (line !== '') emit(JSON.parse(line) as ServiceEvent);
  }
}

/** `onConnection` hears why the server is out of reach, and null once it is back. */
export function createHttpBridge(onConnection: (problem: Problem | null) => void): Bridge {
  const listeners = new Set<(event: ServiceEvent) => void>();

  async function follow(): Promise<void> {
    const response = await fetch('events', { headers: authorization() }).catch(() => null);
    if (response?.ok && response.body) {
      onConnection(null);
      // A stream that breaks and one that ends mean the same.
      await readEvents(response.body, (event) => listeners.forEach((listener) => listener(event))).catch(
        () => null,
      );
    }
    onConnection(response ? problemOfStatus(response) : SERVER_GONE);
    setTimeout(() => void follow(), RETRY_MS);
  }

  takeToken();
  window.addEventListener('hashchange', () => takeToken() && location.reload());
  void follow();
  return {
    call: post,
    listen(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    pathOf: () => null,
  };
}
