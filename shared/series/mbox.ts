// A prepared series as mail, from which plain `git am` makes the same commits.
import { isAscii, type ByteString } from '../bytes';
import type { Author } from '../mail/author';
import { fromText } from '../utf8';
import type { PreparedPatch, PreparedSeries } from './prepared';

const hex = (byte: ByteString): string =>
  `=${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

/** RFC 2047, in short words that never split a character. */
function encodeWords(bytes: ByteString): string {
  const words = bytes.match(/[^]{1,17}[\x80-\xbf]{0,3}/g) ?? [];
  return words.map((word) => `=?UTF-8?q?${word.replace(/[^A-Za-z0-9]/g, hex)}?=`).join('\n ');
}

const isPlain = (bytes: ByteString): boolean => isAscii(bytes) && !/=\?|[\0-\x1f\x7f]/.test(bytes);

function address({ name, email }: Author): ByteString {
  if (name === email) return email;
  const quoted = /["\\(),:;[\]]/.test(name) ? `"${name.replace(/["\\]/g, '\\$&')}"` : name;
  // Git takes quotes off after decoding, so they must be inside the encoded word.
  return `${isPlain(name) ? quoted : encodeWords(/["\\]/.test(name) ? quoted : name)} <${email}>`;
}

function quotedPrintable(body: ByteString): string {
  const lines = body.split('\n').map((line) => {
    const escaped = line.replace(/[^\t -<>-~]|[ \t]$/g, hex);
    const pieces = escaped.match(/.{1,70}(?<!=|=.)/g) ?? [];
    return pieces.map((piece) => piece.replace(/^F(?=rom )/, hex)).join('=\n');
  });
  return lines.join('\n');
}

function mailOf(patch: PreparedPatch, prefix: string, base: string | null): ByteString {
  const titleEnd = patch.message.indexOf('\n');
  const title = patch.message.slice(0, titleEnd);
  const message = patch.message.slice(titleEnd + 1).replace(/^\n/, '');
  // A message that starts like a header would override the real ones, unless those come first.
  const guard = /^(?:from|subject|date):|^\[PATCH\]/i.test(message)
    ? `From: ${address(patch.author)}\n\n`
    : '';
  const separator = patch.patch === '' || /^---\r?\n/.test(patch.patch) ? '' : '---\n';
  const body = `${guard}${message}${separator}${patch.patch}${base ? `\nbase-commit: ${base}\n` : ''}`;
  // Splitting a mailbox drops CRs, and may split at a `From ` line.
  const encoded = /[\r\0]|(?:^|\n)>*From /.test(body);
  const headers = [
    'From 0000000000000000000000000000000000000000 Mon Sep 17 00:00:00 2001',
    `From: ${address(patch.author)}`,
    ...(patch.date === null ? [] : [`Date: ${patch.date}`]),
    `Subject: ${prefix} ${isPlain(title) ? title : encodeWords(title)}`,
    ...(patch.messageId === null ? [] : [`Message-ID: <${fromText(patch.messageId)}>`]),
    'MIME-Version: 1.0',
    'Content-Type: text/plain; charset=UTF-8',
    `Content-Transfer-Encoding: ${encoded ? 'quoted-printable' : '8bit'}`,
  ];
  return `${headers.join('\n')}\n\n${encoded ? quotedPrintable(body) : body}\n`;
}

export function seriesMbox({ patches, version, baseCommit }: PreparedSeries): ByteString {
  const tag = version === 1 ? 'PATCH' : `PATCH v${version}`;
  const mails = patches.map((patch, index) => {
    const prefix = patches.length === 1 ? `[${tag}]` : `[${tag} ${index + 1}/${patches.length}]`;
    return mailOf(patch, prefix, index === 0 ? baseCommit : null);
  });
  return mails.join('');
}
