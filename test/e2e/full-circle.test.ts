import { expect, onTestFinished, test } from 'vitest';
import { haveElectron, launchApp } from '../support/app';
import { Dovecot, haveDovecot } from '../support/dovecot';
import { bodyOf, headerOf, startListServer } from '../support/list-server';
import { TestRepository } from '../support/repository';
import { button, dialogsClosed, eventually, expectAccessible, openSeries } from '../support/window';

/** Commits with everything that mail is known to damage. */
function authorAndMaintainer() {
  const maintainer = TestRepository.create({
    'dos.txt': 'one\r\ntwo\r\n',
    'latin1.txt': 'caf\xe9\n',
    'main.c': 'int a;\nint b;\n',
  });
  const author = maintainer.copy();
  author.git('switch', '-qc', 'topic');
  author.commit('main: count further\n\nFrom now on there is a third.', {
    'main.c': 'int a;\nint b;\nlong c;\n',
  });
  author.commit(
    'Keep odd bytes',
    { 'dos.txt': 'one\r\n2\r\n', 'latin1.txt': 'cr\xe8me\n' },
    '--author=Zoë Müller <zoe@example.org>',
  );
  author.commit('Add a logo and a long line', {
    'logo.bin': '\x00\x01\xff'.repeat(50),
    'gr\xc3\xbc\xc3\x9fe.txt': `${'x'.repeat(5000)}\n.\n`,
  });
  return { author, maintainer };
}

const history = (repository) => repository.git('log', '--format=%T %an <%ae>%n%B');

test.runIf(haveElectron() && haveDovecot())(
  'a series composed and sent comes back from the list, lands with the same trees, and is answered',
  async () => {
    const { author, maintainer } = authorAndMaintainer();
    const [dovecot, gmail, list] = await Promise.all([
      Dovecot.start(),
      Dovecot.start({ settings: 'imap_capability = +X-GM-EXT-1' }),
      startListServer({ onMail: (n) => (n === 3 ? 'refuse' : undefined) }),
    ]);
    onTestFinished(() => Promise.all([dovecot.stop(), gmail.stop()]));
    list.configure(author);
    list.configure(maintainer);
    const { page, call, errors, close } = await launchApp();
    onTestFinished(close);
    const { keyboard } = page;
    for (const [name, host] of Object.entries({ Work: dovecot, Webmail: gmail })) {
      const settings = { name, server: host.serverSettings('mara'), folders: ['INBOX'], since: null };
      await call('saveAccount', { accountId: null, settings, password: host.password });
    }
    await call('addRepository', { path: maintainer.root, listId: null });
    const lastLook = page.getByRole('dialog', { name: 'A last look' });
    async function confirm(label) {
      await eventually(() => button(lastLook, label).isEnabled()).toBe(true);
      await keyboard.press('ControlOrMeta+Enter');
      await lastLook.waitFor({ state: 'detached' });
    }

    await page.getByRole('button', { name: 'Drafts' }).click();
    await keyboard.press('Shift+N');
    await page.getByRole('combobox', { name: 'Repository' }).selectOption('Another…');
    await page.getByLabel('Path of the repository').fill(author.root);
    await page.getByLabel('Branch or range').fill('main..topic');
    await button(page, 'Compose').click();
    await page.getByLabel('Subject of the cover letter').fill('Carry every byte');
    await page.getByRole('textbox', { name: 'Cover letter', exact: true }).fill('Three small things.');
    await page.getByLabel('Add to To').fill('list@example.org');
    await keyboard.press('Enter');
    await page.getByRole('button', { name: 'list@example.org added by you' }).waitFor();
    async function saveTo(label) {
      await button(page, 'Save to Drafts…').click();
      await page.getByRole('combobox', { name: 'In the Drafts folder of' }).selectOption({ label });
      await button(page.getByRole('dialog'), 'Save to Drafts').click();
    }
    await saveTo('Webmail');
    await page.getByText('Do not send these from Gmail’s own editor.').waitFor();
    await keyboard.press('Escape');
    await dialogsClosed(page);
    await saveTo('Work');
    await page.getByText('Saved 4 drafts in Unfinished.').waitFor();
    await dialogsClosed(page);
    expect(await dovecot.contents('mara', 'Unfinished')).toHaveLength(4);
    await expectAccessible(page);
    await page.getByRole('button', { name: 'main: count further' }).click();
    await page.getByLabel('Notes for reviewers').fill('Is long too much?');
    await keyboard.press('ControlOrMeta+Enter');
    await lastLook.getByText('Self-check passed').waitFor();
    await expectAccessible(page);
    expect(list.mails).toEqual([]);
    await confirm('Send 4 mails');
    await page.getByText('2 of 4 mails sent.').waitFor();
    await button(page, 'Send the rest…').click();
    await confirm('Send 2 mails');
    await button(page, 'New revision').waitFor();
    expect(await dovecot.contents('mara', 'Gone')).toHaveLength(4);
    expect(await dovecot.contents('mara', 'Unfinished')).toEqual([]);

    await dovecot.deliver(
      'mara',
      list.mails.map(({ raw }) => raw),
    );
    await page.getByRole('button', { name: 'All series' }).click();
    await openSeries(page, 'Carry every byte');
    await page.getByText('Is long too much?').waitFor();
    await button(page, 'Apply series').click();
    await button(page, 'Say thanks').waitFor();
    expect(history(maintainer)).toBe(history(author));

    await keyboard.press('n');
    await page.getByText('long c;').waitFor();
    await keyboard.press('c');
    await keyboard.press('ArrowUp');
    await keyboard.press('Enter');
    await keyboard.type('Rename b, please.');
    await keyboard.press('Escape');
    await button(page, 'Patch 1: 1 comment').waitFor();
    await expectAccessible(page);
    await keyboard.press('Shift+R');
    await page.getByRole('dialog', { name: 'Reply' }).getByText('Reviewed-by: Mara').waitFor();
    await expectAccessible(page);
    await keyboard.press('ControlOrMeta+Enter');
    await confirm('Send 1 mail');
    await dialogsClosed(page);
    const review = list.mails[4];
    expect(headerOf(review.raw, 'In-Reply-To')).toBe(headerOf(list.mails[1].raw, 'Message-Id'));
    expect(review.to).toContain('list@example.org');
    expect(bodyOf(review.raw)).toMatch(
      /> {2}int b;\n\nRename b, please\.\n\nReviewed-by: Mara Maintainer <mara@example\.org>\n$/,
    );

    await button(page, 'Say thanks').click();
    await page.getByRole('textbox', { name: 'Reply' }).waitFor();
    await keyboard.press('ControlOrMeta+Enter');
    await confirm('Send 1 mail');
    expect(list.mails[5].raw).toContain(`${maintainer.head().slice(0, 12)} Add a logo and a long line\n`);
    expect(errors).toEqual([]);
  },
  300_000,
);
