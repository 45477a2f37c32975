import { unescape } from 'node:querystring';
import { MAX_INFLATED_SIZE } from '../../shared/limits';
import { isRefusal, Refusal } from '../../shared/problem';
import type { FoundMail } from './found-mail';
import { mailsOfStream } from './mailbox-stream';
import { networkCause, unreachable } from './network-problem';

const THREAD_VIEW = /(?:\/(?:T|t|raw|t\.atom|t\.mbox(?:\.gz)?))?\/*$/;
const MAILBOX_FILE = /\/[^/@]*\.(?:mbox|mbx|patch|eml)(?:\.gz)?$/;
const MAX_REDIRECTS = 10;

/** Where public-inbox keeps the whole thread, given a link to any view of one of its mails. */
export function threadUrl(link: URL): URL {
  const url = new URL(link);
  url.hash = '';
  if (MAILBOX_FILE.test(url.pathname.replaceAll('%40', '@'))) return url;
  url.search = '';
  url.pathname = `${url.pathname.replace(THREAD_VIEW, '')}/t.mbox.gz`;
  return url;
}

/** What such a link has in the place of a Message-ID. Its escapes may be those of no text. */
export function linkedMessageId(link: URL): string {
  return unescape(link.pathname.replace(THREAD_VIEW, '').split('/').at(-1) ?? '');
}

function failed(message: string, next = 'Check the link: it should show one mail of the thread.'): Refusal {
  return new Refusal({ code: 'download-failed', message, next });
}

async function request(first: URL, signal: AbortSignal | undefined): Promise<Response> {
  const headers = { 'User-Agent': `applique/${APPLIQUE_VERSION}` };
  for (let url = first, hops = 0; hops <= MAX_REDIRECTS; hops++) {
    const response = await fetch(url, { headers, signal, redirect: 'manual' }).catch((error: Error) => {
      throw unreachable(url.host, error.cause ?? error);
    });
    if (response.ok) return response;
    await response.body?.cancel();
    const location = response.status < 400 ? response.headers.get('location') : null;
    if (response.status === 404) throw failed(`${url.host} has no such thread (${url.href} answered 404).`);
    if (location === null) throw failed(`${url.href} answered ${response.status} ${response.statusText}.`);
    const next = new URL(location, url);
    if (next.protocol !== 'https:' && next.protocol !== url.protocol)
      throw failed(`${url.href} leads on to ${next.href}, which is not protected by TLS.`);
    url = next;
  }
  throw failed(`${first.href} redirects without end.`);
}

export async function* mailsOfThread(link: URL, signal?: AbortSignal): AsyncIterable<FoundMail> {
  const url = threadUrl(link);
  const { body, headers } = await request(url, signal);
  if (body === null || headers.get('content-type')?.startsWith('text/html')) {
    await body?.cancel();
    throw failed(
      `${url.href} gave a web page, not a mailbox.`,
      'Download the mbox in a browser, and open the file.',
    );
  }
  let size = 0;
  try {
    for await (const mail of mailsOfStream(body, url.href)) {
      size += mail.raw?.length ?? Infinity;
      if (size > MAX_INFLATED_SIZE)
        throw failed(`${url.href} is too large for a thread.`, 'Download it yourself, and open the file.');
      yield mail;
    }
  } catch (error) {
    if (isRefusal(error)) throw error;
    throw failed(`The download of ${url.href} broke off: ${networkCause(error)}.`, 'Try again.');
  }
}
