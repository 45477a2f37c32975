// Small list mail, and a store in this thread to put it in.
import { expect } from 'vitest';
import { codecs } from '../../electron/platform/codecs';
import { startSession } from '../../electron/store/session';
import { digestMail } from '../../shared/series/digest';

export const ADA = 'Ada Author <ada@example.org>';
export const ROB = 'Rob Reviewer <rob@example.org>';
export const TESS = 'Tess Tester <tess@example.org>';
export const MINUTE = 60;
export const DAY = 86_400;

export const idOf = (name) => `${name}@example.org`;
export const nameOf = (id) => id?.replace('@example.org', '') ?? null;

export function diffOf(file, added = `a new line in ${file}`) {
  return `diff --git a/${file} b/${file}\nindex 1111111..2222222 100644\n--- a/${file}\n+++ b/${file}\n@@ -1,2 +1,3 @@\n one\n+${added}\n two\n`;
}

/** `at` is in seconds from a fixed morning; `under` names the mails above it, from the root down. */
export function mail(
  name,
  subject,
  { from = ADA, at = 0, under = [], headers = [], body = 'Some words.\n' } = {},
) {
  const references = [under].flat().map((parent) => `<${idOf(parent)}>`);
  const lines = [
    `From: ${from}`,
    `Subject: ${subject}`,
    `Date: ${new Date(Date.UTC(2026, 0, 5, 10) + at * 1000).toUTCString()}`,
    ...(name === null ? [] : [`Message-ID: <${idOf(name)}>`]),
    ...(references.length > 0
      ? [`In-Reply-To: ${references.at(-1)}`, `References: ${references.join(' ')}`]
      : []),
    ...headers,
  ];
  return `${lines.join('\n')}\n\n${body}`;
}

export function patchBody({
  file = 'file.c',
  message = 'Why.\n',
  diff = diffOf(file),
  signer = ADA,
  after = '',
} = {}) {
  return `${message}\nSigned-off-by: ${signer}\n---\n ${file} | 1 +\n 1 file changed, 1 insertion(+)\n\n${diff}${after}-- \n2.39.0\n`;
}

export function patch(name, subject, options = {}) {
  return mail(name, subject, { ...options, body: patchBody({ file: `${name}.c`, ...options }) });
}

export function reply(name, under, body, options = {}) {
  return mail(name, options.subject ?? 'Re: [PATCH] something', {
    from: ROB,
    at: 3600,
    ...options,
    under,
    body,
  });
}

/** A cover letter `<name>0` with patches `<name>1` and so on below it. */
export function posting(
  name,
  total,
  { prefix = 'PATCH', title = `Series ${name}`, at = 0, under = [], body, ...rest } = {},
) {
  const patches = Array.from({ length: total }, (_, index) =>
    patch(`${name}${index + 1}`, `[${prefix} ${index + 1}/${total}] ${title}, part ${index + 1}`, {
      file: `part${index + 1}.c`,
      ...rest,
      at: at + index + 1,
      under: [...[under].flat(), `${name}0`],
    }),
  );
  return [mail(`${name}0`, `[${prefix} 0/${total}] ${title}`, { ...rest, at, under, body }), ...patches];
}

/** Each part is its headers, a blank line and its content. */
export function multipart(parts, type = 'mixed') {
  return {
    headers: [`Content-Type: multipart/${type}; boundary="${type}-part"`],
    body: `${parts.map((part) => `--${type}-part\n${part}\n`).join('')}--${type}-part--\n`,
  };
}

export function openInbox(mails = [], file = null) {
  const store = startSession(file);
  const rows = (query = '', listId = null) =>
    store.listSeries({ listId, query, offset: 0, limit: Infinity }).rows;
  const inbox = {
    store,
    rows,
    /** Each is the raw mail, or `{ raw, uid, seen }`. */
    add(batch, key = 'folder') {
      const incoming = batch.map((one) => (typeof one === 'string' ? { raw: one } : one));
      return store.addMails(
        { key, name: key },
        incoming.map((one) => ({
          ...one,
          raw: Buffer.from(one.raw, 'latin1'),
          digest: JSON.stringify(digestMail(one.raw, codecs)),
        })),
      );
    },
    find: (query, listId = null) =>
      rows(query, listId)
        .map(({ id }) => nameOf(id))
        .sort(),
    list: () => store.describeSeries(rows().map(({ id }) => id)).reverse(),
    open: (name) => store.getSeries(idOf(name)),
    prepare: (name, options = {}) => store.prepareSeries(idOf(name), options),
  };
  inbox.add(mails);
  return inbox;
}

/** What `series --json` gives, oldest first. It must be the same when the mails come one by one, last first. */
export function seriesOf(mails) {
  const [together, apart] = [openInbox(mails), openInbox()];
  for (const one of mails.toReversed()) apart.add([one]);
  const series = together.list();
  expect(apart.list()).toEqual(series);
  for (const { store } of [together, apart]) store.close();
  return series;
}

/** Each series as `v2 [cover] first second -missing`. */
export function outline(mails) {
  return seriesOf(mails).map(({ version, cover, patches, missing }) =>
    [
      `v${version}`,
      ...(cover ? [`[${nameOf(cover)}]`] : []),
      ...patches.map(({ messageId }) => nameOf(messageId)),
      ...missing.map((number) => `-${number}`),
    ].join(' '),
  );
}

export const codesOf = ({ notes }) => notes.map(({ code }) => code);
