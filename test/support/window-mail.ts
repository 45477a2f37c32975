// A small list, and the repository that it is about, with one series for each thing that the window shows.
import fs from 'node:fs';
import path from 'node:path';
import { TestRepository } from './repository';
import { scratchFolder } from './scratch';

export const MARKUP = '<img src=x onerror="window.broken=1"><b>bold</b>';

const slots = Array.from({ length: 60 }, (_, index) => `int slot_${index + 1} = ${index + 1};\n`).join('');

let minute = 0;

function headers({ id, from, subject, parent }) {
  return [
    'From nobody Mon Sep 17 00:00:00 2001',
    `From: ${from}`,
    `Date: ${new Date(Date.UTC(2024, 0, 1, 0, 30 * minute++)).toUTCString()}`,
    `Subject: ${subject}`,
    `Message-ID: <${id}@example.org>`,
    ...(parent ? [`In-Reply-To: <${parent}@example.org>`] : []),
    'List-Id: <slots.example.org>',
    'Content-Type: text/plain; charset=utf-8',
  ].join('\n');
}

export const mail = (about, body) => `${headers(about)}\n\n${body}\n\n`;

/** Each commit is [subject, files]. The mails get the ids `NAME-0` (the cover), `NAME-1` and so on. */
export function posting(
  repository,
  name,
  commits,
  { version = 1, cover = null, from = 'Ann Archer <ann@example.org>' } = {},
) {
  const author = repository.copy();
  const prefix = (number) => `[PATCH v${version} ${number}/${commits.length}]`;
  const patches = commits.map(([subject, files], index) => {
    author.commit(subject, files);
    const about = {
      id: `${name}-${index + 1}`,
      from,
      subject: `${prefix(index + 1)} ${subject}`,
      parent: cover && `${name}-0`,
    };
    return mail(about, `Because it is needed.\n---\n${author.git('show', '--format=', '--full-index')}`);
  });
  const covering = cover
    ? mail({ id: `${name}-0`, from, subject: `${prefix(0)} ${cover}` }, `Why: ${cover}.`)
    : '';
  return covering + patches.join('');
}

export function saveMailbox(...mails) {
  const file = path.join(scratchFolder(), 'list.mbox');
  fs.writeFileSync(file, mails.join(''), 'latin1');
  return file;
}

export function slotsList() {
  const repository = TestRepository.create({ 'slots.c': slots, README: 'Slots\n\nThere are sixty.\n' });
  const post = (...args) => posting(repository, ...args);
  const reply = (id, parent, from, body) => mail({ id, parent, from, subject: 'Re: [PATCH] slots' }, body);
  const eve = { from: 'Eve Evans <eve@example.org>' };
  const grown = [
    ['slots: double the thirtieth', { 'slots.c': slots.replace('= 30;', '= 60; ') }],
    ['slots: add a header', { 'slots.h': 'extern int slot_1;\n' }],
    ['slots: add notes', { NOTES: 'Notes\n' }],
  ];
  const mailbox = saveMailbox(
    post('grow', grown, { cover: 'Grow the slots' }),
    reply(
      'review',
      'grow-1',
      'Bob Baker <bob@example.org>',
      '> -int slot_30 = 30;\n\nWho relied on thirty?\n\n> 2.39\n\nReviewed-by: Bob Baker <bob@example.org>',
    ),
    reply('hearsay', 'grow-1', 'Cat Cole <cat@example.org>', 'Tested-by: Dan Dale <dan@example.org>'),
    post('count', [['Count the slots again', { README: 'Slots\n\nThere are sixty-one.\n' }]]),
    post('licence', [['Add a licence', { LICENCE: 'Free for all.\n' }]], eve),
    post('licence2', [['Add a licence', { LICENCE: 'Free for everyone.\n' }]], { ...eve, version: 2 }),
    post('markup', [[`Markup ${MARKUP}`, { 'page.html': `${MARKUP}\nadmin\xe2\x80\xae\n` }]], eve),
    reply(
      'markup-reply',
      'markup-1',
      'Mal <mal@example.org>',
      `${MARKUP} javascript:alert(1) https://example.org/page`,
    ),
  );
  repository.commit('Correct the count', { README: 'Slots\n\nThere are fifty-nine.\n' });
  return { repository, mailbox };
}
