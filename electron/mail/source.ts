import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ServerSettings } from '../../shared/api/accounts';
import { Refusal } from '../../shared/problem';
import { isLoopback } from './server-trust';

export interface ImapSource {
  kind: 'imap';
  name: string;
  server: ServerSettings;
  folder: string;
  since: string | null;
  password: string | null;
}

/** A SOURCE of the command line. Its `name` is safe to show and to store: it holds no password. */
export type Source =
  | { kind: 'stdin'; name: string }
  | { kind: 'path'; name: string; path: string }
  | { kind: 'web'; name: string; url: URL }
  | ImapSource;

const IMAP_FORM = 'Write it as imaps://user@host/Folder, with %XX for a #, ? or % in a name.';

function badSource(text: string, fault: string, next: string): Refusal {
  const name = text.replace(/^([^/]*\/\/[^:/]*):.*@/s, '$1@');
  return new Refusal({ code: 'bad-source', message: `${name} ${fault}.`, next });
}

function isDay(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) === true;
}

function imapSource(text: string, url: URL): ImapSource {
  const [user = '', password, folder] = [url.username, url.password, url.pathname].map(decodeURIComponent);
  if (!user || !url.hostname) throw badSource(text, `names no ${user ? 'host' : 'user'}`, IMAP_FORM);
  if (url.hash || /[\0\r\n]/.test(user + folder)) throw badSource(text, 'is not a valid URL', IMAP_FORM);
  const { since = null, fingerprint = null, ...others } = Object.fromEntries(url.searchParams);
  const [unknown] = Object.keys(others);
  if (unknown !== undefined)
    throw badSource(text, `has the unknown setting '${unknown}'`, 'Use since= or fingerprint=.');
  if (since !== null && !isDay(since))
    throw badSource(text, 'has a starting date that is no day', 'Write it as since=2026-01-31.');
  const host = url.hostname.replace(/^\[|\]$/g, '').toLowerCase();
  const secure = url.protocol === 'imaps:';
  const inClear = isLoopback(host) && fingerprint === null;
  return {
    kind: 'imap',
    name: `${url.protocol}//${url.username}@${url.host}${url.pathname}`,
    server: {
      host,
      port: Number(url.port) || (secure ? 993 : 143),
      security: secure ? 'tls' : inClear ? 'none' : 'starttls',
      user,
      login: 'password',
      command: '',
      fingerprint,
    },
    folder: folder?.replace(/^\/|\/$/g, '') || 'INBOX',
    since,
    password: password || null,
  };
}

function urlSource(text: string, url: URL): Source {
  switch (url.protocol) {
    case 'imap:':
    case 'imaps:':
      return imapSource(text, url);
    case 'http:':
    case 'https:':
      if (url.username || url.password)
        throw badSource(text, 'holds a login', 'Download the mailbox yourself, and open the file.');
      return { kind: 'web', name: text, url };
    case 'file:':
      return parseSource(fileURLToPath(url));
    default:
      throw badSource(text, 'is a kind of URL that Appliqué cannot read', 'Use imaps, imap, https or http.');
  }
}

export function parseSource(text: string): Source {
  if (text === '-') return { kind: 'stdin', name: 'standard input' };
  if (!/^\s*[a-z][a-z+.-]+:\/\//i.test(text)) return { kind: 'path', name: text, path: path.resolve(text) };
  try {
    return urlSource(text.trim(), new URL(text));
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw badSource(text, 'is not a valid URL', /^imap/i.test(text) ? IMAP_FORM : 'Copy the link again.');
  }
}
