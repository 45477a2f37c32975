import { expect, onTestFinished, test } from 'vitest';
import { haveElectron, launchApp } from '../support/app';
import { Dovecot, haveDovecot } from '../support/dovecot';
import { TestRepository } from '../support/repository';

const numbered = (count) => Array.from({ length: count }, (_, index) => `line ${index}\n`).join('');

/** A series with every kind of change, and a maintainer's branch that has moved on since. */
function postedSeries() {
  const maintainer = TestRepository.create({
    'notes.txt': numbered(40),
    'old name.txt': numbered(12),
    'latin1.txt': 'caf\xe9\n',
    'gone.txt': 'gone\n',
    'run.sh': 'true\n',
    'untouched.txt': 'mine\n',
  });
  const author = maintainer.copy();
  author.commit(
    'notes: say it in Zoë’s words\n\nFrom here on the notes are hers.',
    { 'notes.txt': numbered(40).replace('line 30', 'thirty') },
    '--author=Zoë Müller <zoe@example.org>',
  );
  author.commit('Rename, delete and link', {
    'old name.txt': null,
    'docs/new name.txt': `${numbered(12)}no newline`,
    'gone.txt': null,
    'run.sh': { executable: 'true\n' },
    link: { link: 'notes.txt' },
  });
  author.commit('Add a logo', {
    'logo.bin': '\x00\x01\xff\xfe'.repeat(50),
    'latin1.txt': 'caf\xe9 cr\xe8me\n',
  });
  maintainer.commit('Add a heading', { 'notes.txt': `Notes\n\n${numbered(40)}` });
  const mbox = author
    .formatPatch('-3', '--thread', '--cover-letter')
    .replace('*** SUBJECT HERE ***', 'Tidy the tree');
  return { maintainer, mails: mbox.split(/^From [0-9a-f]{40} .*\n/m).slice(1) };
}

test.runIf(haveElectron() && haveDovecot())(
  'from an IMAP account to the commits that git am makes, in one click',
  async () => {
    const { maintainer, mails } = postedSeries();
    const oracle = maintainer.copy();
    for (const mail of mails.slice(1)) expect(oracle.runGit(['am'], { input: mail }).code).toBe(0);
    maintainer.write({ 'untouched.txt': 'edited, not committed\n' });

    const dovecot = await Dovecot.start({ tls: true });
    onTestFinished(() => dovecot.stop());
    dovecot.load('mara', mails);
    const app = await launchApp();
    onTestFinished(app.close);
    const { page } = app;
    const dialog = page.getByRole('dialog');
    const fill = (label, text) => dialog.getByLabel(label, { exact: true }).fill(text);
    const click = (name, within = page) => within.getByRole('button', { name }).first().click();

    await click('Add account');
    await fill('Server', '127.0.0.1');
    await fill('Port', String(dovecot.tlsPort));
    await fill('User name', 'mara');
    await fill('Password', 'not the password');
    await click('Connect', dialog);
    await click('Trust and connect', dialog);
    await dialog
      .getByRole('alert')
      .filter({ hasText: /password/i })
      .first()
      .waitFor();
    await fill('Password', dovecot.password);
    await click('Connect', dialog);
    await click('Save and sync', dialog);

    await page.getByText('Tidy the tree').first().click();
    await click('Add repository');
    await fill('Path', maintainer.root);
    await click('Add repository', dialog);
    await click('Apply series');
    await page.getByRole('button', { name: 'Undo' }).first().waitFor();

    expect(maintainer.head()).toBe(oracle.head());
    expect(maintainer.git('status', '--porcelain')).toBe(' M untouched.txt');
    await page.getByText(oracle.head().slice(0, 7)).first().waitFor();
    expect(app.errors).toEqual([]);
  },
);
