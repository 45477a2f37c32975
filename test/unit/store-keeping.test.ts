import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { fromBuffer } from '../../electron/platform/buffers';
import { codecs } from '../../electron/platform/codecs';
import { openDatabase } from '../../electron/store/open';
import { migrations } from '../../electron/store/registry';
import { REREAD_ALL_MAIL } from '../../electron/store/reread';
import { MAX_SERIES_LENGTH, MAX_THREAD_DEPTH } from '../../shared/limits';
import { digestMail } from '../../shared/series/digest';
import { idOf, mail, openInbox, patch, posting, reply, ROB } from '../support/inbox';
import { runApplique } from '../support/programs';
import { scratchFolder } from '../support/scratch';

const [cover, ...patches] = posting('a', 2);
const placed = (mails, seen = false) => mails.map((raw, index) => ({ raw, uid: index + 1, seen }));
const CHOICES = { skipped: [idOf('a2')], trailers: {}, messages: {} };

describe("the user's marks", () => {
  test('follow a series whose id changes when its cover letter comes', () => {
    const inbox = openInbox(patches);
    inbox.store.setState([idOf('a1')], 'waiting');
    inbox.store.setChoices(idOf('a1'), CHOICES);
    inbox.add([cover]);
    expect(inbox.rows()).toHaveLength(1);
    expect(inbox.open('a1')).toMatchObject({ id: idOf('a0'), state: 'waiting', choices: CHOICES });
  });

  test('are there again when expunged mail comes back', () => {
    const inbox = openInbox();
    inbox.add(placed([cover, ...patches]));
    inbox.store.setState([idOf('a0'), 'gone@example.org'], 'archived');
    inbox.store.expunge('folder', [1, 2, 3]);
    expect([inbox.find(''), inbox.find('series'), inbox.store.overview(null).mailCount]).toEqual([[], [], 0]);
    inbox.add(placed(patches), 'elsewhere');
    expect(inbox.rows('series')).toMatchObject([{ state: 'archived' }]);
  });
});

test('a mail stays while any folder or file holds it', () => {
  const inbox = openInbox([cover]);
  expect(inbox.add(placed([cover, ...patches]), 'one').summary).toEqual({ added: 2, known: 1, setAside: 0 });
  inbox.add(placed([patches[0]]), 'two');
  inbox.store.expunge('one', [1, 2, 3]);
  expect(inbox.rows()).toMatchObject([{ id: idOf('a0'), missing: [2] }]);
});

test('a mail that is read here waits for the server, and wins over its flags until then', () => {
  const inbox = openInbox();
  const unread = () => inbox.rows()[0].unreadCount;
  inbox.add([
    { raw: patch('a', '[PATCH] Fix'), uid: 1, seen: true },
    { raw: reply('r', 'a', 'Yes.\n'), uid: 2 },
  ]);
  expect(unread()).toBe(1);
  inbox.store.markRead([idOf('a')], true);
  inbox.store.updateSeen('folder', [{ uid: 2, seen: false }]);
  expect([unread(), inbox.store.pendingSeen('folder')]).toEqual([0, [{ uid: 2, seen: true }]]);
  inbox.store.confirmSeen('folder', [{ uid: 2, seen: true }]);
  inbox.store.updateSeen('folder', [{ uid: 2, seen: false }]);
  expect([unread(), inbox.store.pendingSeen('folder')]).toEqual([1, []]);
});

test('a series is unopened until its first mail is read, replies or not', () => {
  const inbox = openInbox([cover, ...patches]);
  const look = () => [inbox.rows()[0].unopened, inbox.find('is:unread')];
  expect(look()).toEqual([true, ['a0']]);
  expect(inbox.store.markRead([idOf('a0')], true)).toEqual([idOf('a0')]);
  expect(look()).toEqual([false, []]);
});

test('a mark that the server lacks follows its mail to a new UID, even one made in the meantime', () => {
  const inbox = openInbox();
  const mails = [patch('a', '[PATCH] One'), patch('b', '[PATCH] Two'), reply('r', 'b', 'Yes.\n')];
  inbox.store.restartFolder('folder', '1');
  inbox.add(placed(mails, true));
  inbox.store.markRead([idOf('a')], false);
  inbox.store.restartFolder('folder', '2');
  inbox.store.markRead([idOf('b')], false);
  expect(inbox.store.pendingSeen('folder')).toEqual([]);
  inbox.add(placed([patch('c', '[PATCH] New'), ...mails], true));
  expect(inbox.store.pendingSeen('folder')).toEqual([2, 3, 4].map((uid) => ({ uid, seen: false })));
  expect(inbox.open('b').unreadCount).toBe(1);
});

test('a verdict outlives a reply but not another choice of patches, and a late one is ignored', () => {
  const inbox = openInbox([cover, ...patches]);
  const verdict = {
    seriesId: idOf('a0'),
    stamp: inbox.prepare('a0').stamp,
    basis: 'tip',
    verdict: 'applies',
  };
  inbox.store.setVerdicts([verdict]);
  inbox.add([reply('r', 'a1', 'Yes.\n')]);
  expect(inbox.rows()[0].verdict).toBe('applies');
  inbox.store.setChoices(idOf('a0'), CHOICES);
  inbox.store.setVerdicts([verdict]);
  expect(inbox.rows()[0].verdict).toBe(null);
});

test('a new mail changes only its own series', () => {
  const inbox = openInbox([cover, ...patches, patch('b', '[PATCH] Other')]);
  expect(inbox.add([reply('r', 'b', 'Yes.\n')]).seriesIds).toEqual([idOf('b')]);
});

describe('limits', () => {
  test('what is no mail, or of too long a series, is set aside once, with its reason', () => {
    const mails = ['\0\x01 noise', patch('long', `[PATCH 1/${MAX_SERIES_LENGTH + 1}] Long`), cover];
    const inbox = openInbox(mails);
    expect(inbox.add(mails).summary).toEqual({ added: 0, known: 1, setAside: 2 });
    expect(inbox.store.setAsideMails()).toMatchObject([
      { source: 'folder', reason: expect.stringContaining(`the limit is ${MAX_SERIES_LENGTH}`) },
      { reason: expect.stringContaining('not a mail') },
    ]);
  });

  test('a review below the deepest level is shown at that level, and counts', () => {
    const depth = MAX_THREAD_DEPTH + 50;
    const chain = Array.from({ length: depth }, (_, at) =>
      reply(`r${at + 1}`, `r${at}`, at === depth - 1 ? `Acked-by: ${ROB}\n` : '', { at }),
    );
    const { replies, reviews } = openInbox([patch('r0', '[PATCH] Deep'), ...chain]).open('r0');
    expect([replies.length, replies.at(-1).depth, reviews.acked]).toEqual([depth, MAX_THREAD_DEPTH, 1]);
  });

  test('a reply with a thousand References finds the root of its thread', () => {
    const under = ['a', ...Array.from({ length: 1000 }, (_, index) => `lost${index}`)];
    expect(openInbox([patch('a', '[PATCH] Fix'), reply('r', under, 'Yes.\n')]).rows()[0].replyCount).toBe(1);
  });
});

describe('the file', () => {
  const newFile = () => path.join(scratchFolder(), 'store.sqlite');
  const refusal = (code) => expect.objectContaining({ problem: expect.objectContaining({ code }) });

  function filled() {
    const file = newFile();
    openInbox([cover, ...patches], file).store.close();
    return file;
  }

  function expectRefused(file, code) {
    const before = fs.readFileSync(file);
    expect(() => openInbox([patch('b', '[PATCH] More')], file)).toThrow(refusal(code));
    expect(fs.readFileSync(file).equals(before)).toBe(true);
  }

  test('of a newer release is refused, and not changed', () => {
    const file = filled();
    openDatabase(file, [...migrations, 'CREATE TABLE later (x)']).close();
    expectRefused(file, 'store-too-new');
  });

  test.each([
    ['overwritten', (bytes) => Buffer.alloc(bytes.length, 'text')],
    ['cut short', (bytes) => bytes.subarray(0, bytes.length / 2)],
    ['damaged within', (bytes) => bytes.fill(0xff, 8192)],
    ["another program's", (bytes) => bytes.fill(0, 68, 72)],
  ])('is refused, and not changed, when it is %s', (_, damage) => {
    const file = filled();
    fs.writeFileSync(file, damage(fs.readFileSync(file)));
    expectRefused(file, 'store-damaged');
  });

  test('is left at its version by a migration that fails', () => {
    const file = filled();
    expect(() => openDatabase(file, [...migrations, 'DROP TABLE states; NOT SQL'])).toThrow('syntax error');
    expect(openInbox([], file).store.setState([idOf('a0')], 'waiting')).toEqual([idOf('a0')]);
  });

  test('in a place that cannot be a folder gives a clear error', () => {
    expect(() => openInbox([], path.join(filled(), 'store.sqlite'))).toThrow(refusal('store-unwritable'));
  });

  function fixture(name) {
    const file = newFile();
    const packed = fs.readFileSync(path.join(import.meta.dirname, `../fixtures/${name}.sqlite.gz`));
    fs.writeFileSync(file, gunzipSync(packed));
    return file;
  }

  function expectGroupedRightly(file) {
    const { find, store } = openInbox([], file);
    expect(
      ['', 'is:superseded', 'is:waiting has:acked-by', 'open_cache'].map((query) => find(query)),
    ).toEqual([['new', 'old', 'one', 'two', 'v1', 'v2'], ['one'], ['old'], ['one']]);
    return store;
  }

  test("that earlier rules got wrong is regrouped by the next command, and keeps the user's marks", () => {
    const file = fixture('store-format-1-misgrouped');
    expect(runApplique(['series'], { env: { APPLIQUE_HOME: path.dirname(file) } }).code).toBe(0);
    expect(expectGroupedRightly(file).mailsToReread()).toEqual([]);
  });

  test('of format 2 opens whole', () => {
    expectGroupedRightly(fixture('store-format-2'));
  });

  test('is read again in steps, with its revisions linked throughout', () => {
    const file = newFile();
    const filler = Array.from({ length: 250 }, (_, index) => mail(`m${index}`, 'Talk'));
    const inbox = openInbox([patch('a', '[PATCH] Fix'), ...filler, patch('b', '[PATCH v2] Fix')], file);
    const before = inbox.list();
    openDatabase(file, migrations).script(REREAD_ALL_MAIL);
    for (const count of [250, 2]) {
      const mails = inbox.store.mailsToReread();
      const digestOf = (raw) => JSON.stringify(digestMail(fromBuffer(raw), codecs));
      inbox.store.rewriteMails(mails.map((old) => ({ ...old, digest: digestOf(old.raw) })));
      expect([mails.length, inbox.list()]).toEqual([count, before]);
    }
  });

  test('of the first format still opens, and takes new mail', () => {
    const file = fixture('store-format-1');
    const inbox = openInbox([reply('late', 'b1', `Tested-by: ${ROB}\n`)], file);
    expect(inbox.rows('series')).toMatchObject([
      { id: idOf('b0'), version: 2, state: 'reviewing', reviews: { tested: 1 } },
      { id: idOf('a0'), verdict: 'superseded', reviews: { reviewed: 1 } },
    ]);
    expect(inbox.prepare('b0').patches.map(({ id }) => id)).toEqual([idOf('b1')]);
    const tables = (name) =>
      openDatabase(name, migrations).column('SELECT name FROM sqlite_schema ORDER BY name');
    expect(tables(file)).toEqual(tables(newFile()));
  });
});
