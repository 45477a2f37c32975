// A prepared series as mail, from which plain `git am` makes the same commits.
import { isAscii, type ByteString } from '../bytes';
import type { Author } from '../mail/author';
import { encodeQuotedPrintable } from '../mail/write/body-encoding';
import { encodeWords } from '../mail/write/q-encoding';
import { fromText } from '../utf8';
import type { PreparedPatch, PreparedSeries } from './prepared';

const isPlain = (bytes: ByteString): boolean => isAscii(bytes) && !/=\?|[\0-\x1f\x7f]/.test(bytes);

function address({ name, email }: Author): ByteString {
  if (name === email) return email;
  const quoted = /["\\(),:;[\]]/.test(name) ? `"${name.replace(/["\\]/g, '\\$&')}"` : name;
  // Git takes quotes off after decoding, so they must be inside the encoded word.
  const inWords = /["\\]/.test(name) ? quoted : name;
  return `${isPlain(name) ? quoted : encodeWords(inWords, 'UTF-8', 'name', 'From: '.length)} <${email}>`;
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
  const label = `Subject: ${prefix} `;
  const headers = [
    'From 0000000000000000000000000000000000000000 Mon Sep 17 00:00:00 2001',
    `From: ${address(patch.author)}`,
    ...(patch.date === null ? [] : [`Date: ${patch.date}`]),
    label + (isPlain(title) ? title : encodeWords(title, 'UTF-8', 'subject', label.length)),
    ...(patch.messageId === null ? [] : [`Message-ID: <${fromText(patch.messageId)}>`]),
    'MIME-Version: 1.0',
    'Content-Type: text/plain; charset=UTF-8',
    `Content-Transfer-Encoding: ${encoded ? 'quoted-printable' : '8bit'}`,
  ];
  return `${headers.join('\n')}\n\n${encoded ? encodeQuotedPrintable(body) : body}\n`;
}

export function seriesMbox({ patches, version, baseCommit }: PreparedSeries): ByteString {
  const tag = version === 1 ? 'PATCH' : `PATCH v${version}`;
  const mails = patches.map((patch, index) => {
    const prefix = patches.length === 1 ? `[${tag}]` : `[${tag} ${index + 1}/${patches.length}]`;
    return mailOf(patch, prefix, index === 0 ? baseCommit : null);
  });
  return mails.join('');
}
