import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Context } from '../../electron/service/context';
import { inboxHandlers } from '../../electron/service/inbox/handlers';
import { addMails } from '../../electron/service/inbox/ingest';
import {
  ADA,
  codesOf,
  DAY,
  idOf,
  mail,
  openInbox,
  patch,
  patchBody,
  posting,
  reply,
  ROB,
} from '../support/inbox';
import { appliqueBin, runApplique } from '../support/programs';
import { scratchFolder } from '../support/scratch';

function mboxOf(mails) {
  const file = path.join(scratchFolder(), 'list.mbox');
  fs.writeFileSync(
    file,
    mails.map((raw) => `From list Mon Jan  5 10:00:00 2026\n${raw}\n`).join(''),
    'latin1',
  );
  return file;
}

function openService(home = scratchFolder()) {
  const context = new Context({ home });
  const events = [];
  context.listen((event) => events.push(event));
  onTestFinished(() => context.close());
  const add = (mails) =>
    addMails(
      context,
      { key: 'folder', name: 'Folder' },
      mails.map((raw) => ({ raw })),
    );
  return { context, events, add, inbox: inboxHandlers(context) };
}

const until = (check) => vi.waitFor(check, { timeout: 30_000 });

describe('the service', () => {
  test('reads mail from the wire, sets aside what it cannot read, and tells of changes and revisions', async () => {
    const { events, add, inbox } = openService();
    const first = patch('a', '[PATCH] Fix');
    expect(await add([first.replaceAll('\n', '\r\n'), null])).toEqual({ added: 1, known: 0, setAside: 1 });
    expect(await inbox.getRawMail({ messageId: idOf('a') })).toBe(first);
    expect(await inbox.listSetAside({})).toMatchObject([
      { source: 'Folder', reason: expect.stringContaining('larger') },
    ]);
    await add([patch('b', '[PATCH v2] Fix', { at: DAY })]);
    expect(events).toContainEqual({ type: 'new-revision', seriesId: idOf('b'), subject: 'Fix', version: 2 });
    await until(() =>
      expect(events).toContainEqual({ type: 'series-changed', seriesIds: [idOf('b'), idOf('a')] }),
    );
  });

  test('reads mail that has only HTML: its text, the trailers that it does not quote, and a mangled patch', async () => {
    const { add, inbox } = openService();
    const html = { headers: ['Content-Type: text/html'] };
    const rob = 'Rob&nbsp;Reviewer &lt;<a href="mailto:rob@example.org">rob@example.org</a>&gt;';
    await add([
      patch('a', '[PATCH] Fix'),
      reply('r', 'a', '<p>Looks <b>good</b> &amp; short.</p><script>alert(1)</script>', html),
      reply('s', 'a', `<blockquote>Acked-by: ${rob}</blockquote><div>Reviewed-by: ${rob}<br></div>`, html),
      reply('t', 'a', `<p>No.</p><hr><p><b>From:</b> ${rob}</p><p>Tested-by: ${rob}</p>`, html),
      reply('u', 'a', '<div>'.repeat(20_000), html),
      mail('b', '[PATCH] Mangled', { ...html, body: patchBody().replaceAll('\n', '<br>') }),
    ]);
    const { replies, patches } = await inbox.getSeries({ seriesId: idOf('a') });
    expect([replies.length, replies[0].text]).toEqual([4, 'Looks good & short.']);
    expect(patches[0].trailers.map(({ line }) => line)).toEqual([`Reviewed-by: ${ROB}`]);
    expect(codesOf((await inbox.getSeries({ seriesId: idOf('b') })).patches[0])).toEqual(['no-diff']);
  });

  test('refuses to save a view that cannot be searched, or under a built-in name', async () => {
    const { inbox } = openService();
    await expect(inbox.saveView({ name: 'Mine', query: 'is:purple' })).rejects.toThrow('not a filter');
    await expect(inbox.saveView({ name: 'new', query: 'cache' })).rejects.toThrow('built-in');
  });

  test('shares a new store with two syncs at once, and notices what they write', async () => {
    const home = scratchFolder();
    const { context, events, inbox } = openService(home);
    await context.store.write.dataVersion();
    const syncs = ['a', 'b'].map((name) =>
      spawn(process.execPath, [appliqueBin, 'sync', mboxOf(posting(name, 20))], {
        env: { ...process.env, APPLIQUE_HOME: home },
      }),
    );
    expect(await Promise.all(syncs.map((child) => once(child, 'exit')))).toEqual([
      [0, null],
      [0, null],
    ]);
    await until(() => expect(events).toContainEqual({ type: 'series-changed', seriesIds: null }));
    expect((await inbox.getOverview({ listId: null })).mailCount).toBe(42);
  });
});

describe('applique series', () => {
  const mails = [...posting('a', 1, { prefix: 'PATCH v2' }), reply('r', 'a0', `Acked-by: ${ROB}\n`)];
  const source = mboxOf(mails);
  const run = (home, ...args) => runApplique(args, { env: { APPLIQUE_HOME: home } });

  test("prints a source's series as JSON, and leaves the user's data alone", () => {
    const home = scratchFolder();
    const author = { name: 'Ada Author', email: 'ada@example.org' };
    const trailers = [`Signed-off-by: ${ADA}`, `Acked-by: ${ROB}`];
    expect(JSON.parse(run(home, 'series', source, '--json').stdout)).toMatchObject([
      {
        id: idOf('a0'),
        subject: 'Series a',
        version: 2,
        complete: true,
        cover: idOf('a0'),
        patches: [{ messageId: idOf('a1'), subject: 'Series a, part 1', author, trailers }],
      },
    ]);
    expect(fs.readdirSync(home)).toEqual([]);
  });

  test('lists and searches the store', () => {
    const home = scratchFolder();
    openInbox(mails, path.join(home, 'store.sqlite')).store.close();
    expect(run(home, 'series').stdout).toBe(
      `[v2] Series a\n    2026-01-05, Ada Author, 1 patch, 1 acked\n    ${idOf('a0')}\n`,
    );
    expect(run(home, 'series', '--json', '--search', 'from:rob').stdout).toBe('[]\n');
  });

  test('lets no mail drive the terminal, and warns of mail that it passes over', () => {
    const odd = mboxOf([
      patch('a', '[PATCH] \x1b[2J\xc2\x9b'),
      patch('b', '[PATCH 1/9999] Long'),
      mail('c', 'Talk'),
    ]);
    for (const args of [[], ['--json']]) {
      const { stdout, stderr } = run(scratchFolder(), 'series', odd, ...args);
      expect(stdout).toMatch(/^[\n -~]*\[2J[\n -~]*$/);
      expect(stderr).toContain("passed over '[PATCH 1/9999] Long'");
    }
  });

  test('says what to do about a damaged store', () => {
    const home = scratchFolder();
    fs.writeFileSync(path.join(home, 'store.sqlite'), 'Not a store at all. '.repeat(50));
    expect(run(home, 'series')).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('move it aside'),
    });
  });
});
