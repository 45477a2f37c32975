import { describe, expect, test } from 'vitest';
import { mailsFor, numbered, startingPoint, Twins } from '../support/am-twins';
import { TestRepository } from '../support/repository';

const start = startingPoint();
const [one, two, empty, three] = mailsFor(start, {
  'One\n\nWith a body.\n\nReviewed-by: Rex <rex@example.org>': { f: numbered({ 3: 'three' }) },
  Two: { g: null, 'new/file': 'new\n' },
  Empty: {},
  Three: { f: numbered({ 3: 'three', 15: 'fifteen' }) },
});
const series = one + two + three;
const diff = one.slice(one.indexOf('diff --git'));
const mail = (headers, body = '') =>
  `From: Ada <ada@example.org>\nDate: 5 Jan 2026 10:00 +0100\n${headers}\n\n${body}---\n${diff}`;
const twins = () => new Twins(start);

describe('a series lands as with git', () => {
  const kinds = {
    'Add many kinds': {
      run: { executable: 'x\n' },
      link: { link: 'f' },
      blob: '\0\x01\xff',
      'sp ace/\xc3\xa9': '',
      nonl: 'a',
    },
    'Rename and copy': { g: null, moved: numbered({ 1: 'g', 9: 'nine' }), copy: numbered() },
    'Change types and modes': { link: 'text\n', run: 'x\n', blob: '\0\x02', nonl: 'a\nb' },
    'Put a file where a folder was': { dir: 'file\n' },
    'And back': { dir: null, 'dir/again': 'x\n', 'sp ace': null },
  };

  test.each([[[]], [['--object-format=sha256']]])('files of every kind %j', (initOptions) => {
    const repository = startingPoint(initOptions);
    new Twins(repository).am('', 0, {
      input: mailsFor(repository, kinds, '-C', '--find-copies-harder').join(''),
    });
  });

  test('from a subdirectory, with paths relative to it', () => {
    twins().write({ 'dir/a': one, b: two }).am('a ../b', 0, { cwd: 'dir' });
  });

  test('in a linked work tree, with a stop', () => {
    const both = twins().git('worktree', 'add', '-q', 'linked');
    both.am('', 128, { cwd: 'linked', input: one + one + two });
    both.am('--skip', 0, { cwd: 'linked' });
  });

  test('on a detached HEAD, under another reflog action', () => {
    twins()
      .git('checkout', '-q', '--detach')
      .am('-q', 0, { input: series, env: { GIT_REFLOG_ACTION: 'take' } });
  });

  test('on an unborn branch, which --abort leaves unborn', () => {
    const unborn = TestRepository.create();
    const mails = mailsFor(unborn, { Root: { a: 'a\n' }, Next: { a: 'b\n' } });
    const both = new Twins(unborn);
    both.am('', 128, { input: mails.join('') + one });
    both.am('--abort', 0);
  });

  test('beside edits and untracked files that it does not touch', () => {
    twins().write({ 'dir/h': 'edited\n', untracked: 'x\n' }).am('', 0, { input: series });
  });

  test('through line-end conversion and filters', () => {
    const both = twins()
      .git('config', 'core.autocrlf', 'true')
      .git('config', 'filter.up.smudge', 'tr a-z A-Z');
    both
      .git('config', 'filter.up.clean', 'tr A-Z a-z')
      .write({ '.git/info/attributes': 'new/* filter=up\n' });
    both.am('', 0, { input: series });
  });

  test('with no mail at all', () => {
    twins().am('', 0);
  });
});

describe('options', () => {
  const rich = mail(
    'Subject: Re: [net] [PATCH] =?iso-8859-1?q?caf=E9?=\nMessage-ID: <1@example.org>\nContent-Type: text/plain; charset=latin1',
    'Talk.\n-- >8 --\nSubject: [PATCH] [x] Below\n\nna\xefve  \n\n\n',
  );

  test.each(['', '-s -k -m', '--keep-non-patch -c', '--no-utf8', '--committer-date-is-author-date'])(
    'am %s records the same commit',
    (args) => twins().amInProcess(args, 0, { input: rich }),
  );

  test('the configuration gives the defaults, and options override it', () => {
    const config =
      '[am]\nmessageid\n[mailinfo]\nscissors\n[i18n]\ncommitEncoding=ISO-8859-15\n[trailer "x"]\nkey=Link\n';
    const both = twins().both((repository) =>
      repository.write({ '.git/config': repository.read('.git/config') + config }),
    );
    both.am('-s', 0, { input: rich });
    both.git('reset', '--hard', 'HEAD^').am('--no-message-id --no-scissors', 0, { input: rich });
    both
      .git('reset', '--hard', 'HEAD^')
      .am('-s --no-message-id', 0, { input: mail('Subject: s', 'Prose\nLink: x\n') });
  });

  test.each([
    ['--ignore-date', one],
    ['', one.replace(/^Date.*\n/m, '')],
  ])('am %s dates a commit now when it has no date to go by', (args, input) => {
    const repository = start.copy();
    repository.runApplique(['am', ...args.split(' ').filter(Boolean)], {
      input,
      env: { TZ: 'Asia/Kolkata' },
    });
    const [seconds, zone] = repository.git('log', '-1', '--format=%ad', '--date=raw').split(' ');
    expect(zone).toBe('+0530');
    expect(Math.abs(Date.now() / 1000 - Number(seconds))).toBeLessThan(120);
  });

  test.each([
    ['--empty=drop', 0],
    ['--empty=keep', 0],
    ['--empty=stop --resolvemsg=Over-to-you', 128],
  ])('am %s decides about a mail with no patch', (args, code) => {
    return twins().amInProcess(args, code, { input: one + empty + three });
  });

  const [blanks, onBlanks] = mailsFor(start, {
    Blanks: { f: `${numbered({ 3: 'a ', 4: ' \tb', 5: 'c ', 6: 'd ', 7: 'e ', 8: 'f ' })}\n` },
    'On blanks': { f: `${numbered({ 3: 'a ', 4: ' \tb', 5: 'c ', 6: 'x', 7: 'e ', 8: 'f ' })}\n` },
  });

  test.each([
    ['', 0, blanks + onBlanks],
    ['-3', 0, blanks],
    ['--whitespace=fix', 0, blanks + onBlanks],
    ['--whitespace=error', 128, two + blanks],
    ['--whitespace=nonsense', 129, one],
    ['-p2 --directory=dir', 0, three.replaceAll('/f', '/x/h').replaceAll('three', '3')],
    ['--exclude=g', 0, series],
    ['--include=new/*', 0, series],
    ['-C1', 0, one.replace('\n 6\n', '\n six\n')],
    ['--ignore-whitespace', 0, blanks + onBlanks.replace('\n c \n', '\n c \t \n')],
    ['--reject', 128, one + one],
  ])('am %s is passed on to apply', (args, code, input) => twins().amInProcess(args, code, { input }));

  test('a patch to a CRLF file needs --keep-cr or am.keepcr', () => {
    const repository = TestRepository.create({ f: 'a\r\nb\r\n' });
    const [input] = mailsFor(repository, { Crlf: { f: 'a\r\nc\r\n' } });
    const both = new Twins(repository).git('config', 'am.keepcr', 'true');
    both.am('--no-keep-cr', 128, { input });
    both.git('am', '--abort').am('', 0, { input });
  });

  test.each([
    ['', 128],
    ['--quoted-cr=strip', 0],
  ])('am %s decides about CRLF inside base64', (args, code) => {
    const [headers, body] = mail('Subject: s\nContent-Transfer-Encoding: base64').split(/\n\n(.*)/s);
    return twins().amInProcess(args, code, {
      input: `${headers}\n\n${btoa(body.replaceAll('\n', '\r\n'))}\n`,
    });
  });

  test('-i asks about each patch, and lets the user view and edit it', () => {
    const env = { GIT_EDITOR: 'echo Edited >', GIT_PAGER: 'head -3' };
    twins().write({ mbox: series }).am('-i mbox', 0, { input: 'v\nwhat\ne\nY\nn\na\n', env });
    twins()
      .write({ mbox: one + one })
      .am('-i mbox', 128, { input: 'y\ny\n' });
  });
});

describe('formats', () => {
  const stgit = (subject, patch) =>
    `${subject}\n\nFrom: Ada <ada@example.org>\nDate: 5 Jan 2026 10:00 +0100\n\nBody.\n---\n${patch.slice(patch.indexOf('diff --git'))}`;
  const hg = `# HG changeset patch\n# User Ada <ada@example.org>\n# Date 1767603600 25200\n# Node ID 1\nTitle\n\nBody.\n\n${diff}`;
  const files = {
    'maildir/cur/2': two,
    'maildir/cur/10': three,
    'maildir/cur/1': one.slice(one.indexOf('\n') + 1),
    'stack/series': '# This series applies on GIT commit 1\nfirst\n# not this\nsecond\n',
    'stack/first': stgit('First', one),
    'stack/second': stgit('Second', two).replace('From:', 'Author:'),
    'stack/broken': '# This series applies on GIT commit 1\nfirst\nmissing\n',
    hg,
    'mail.eml': `X-Long: a\n b\n${mail('Subject: s')}`.replaceAll('\n', '\r\n'),
    mboxrd: one.replace('With a body.', '>From here\n>>From there'),
    pine: `From MAILER-DAEMON Mon Jan  5 10:00:00 2026\nFrom: Mail System Internal Data <m@example.org>\n\nx\n${one}`,
    diff,
    nothing: '',
  };

  test.each([
    ['maildir', 0],
    ['stack/series', 0],
    ['stack/first stack/second', 0],
    ['hg', 0],
    ['--patch-format=hg', 0],
    ['mail.eml', 0],
    ['--patch-format=mboxrd mboxrd', 0],
    ['pine', 0],
    ['diff', 128],
    ['missing', 128],
    ['pine missing', 128],
    ['pine nothing', 128],
    ['stack/broken', 128],
    ['stack/series stack/series', 128],
  ])('am %s', (args, code) => twins().write(files).amInProcess(args, code, { input: hg }));
});

describe('mail that git will not commit stops in the same state', () => {
  test.each(
    Object.entries({
      'no author': `Subject: s\n\n---\n${diff}`,
      'an author of punctuation': mail('From: ";" <ada@example.org>'),
      'a bad date': mail('Date: soon'),
      'a NUL in the message': mail('Subject: s', 'a\0b\n'),
      'an unknown charset': mail('Content-Type: text/plain; charset=nonesuch', 'text\n'),
      'a corrupt patch': one.replace('\n 6\n', '\n'),
      'only a diffstat': mail('Subject: s').replace(diff, ' f | 1 +\n'),
      'a path that leaves the work tree': two.replaceAll('new/file', '../file'),
      'a path into .git': two.replaceAll('new/file', '.git/hooks/file'),
    }),
  )('%s', (_, bad) => {
    const envelope = 'From x Mon Jan  5 10:00:00 2026\n';
    return twins().amInProcess('', 128, {
      input: three.replaceAll('three', '3') + envelope + bad.replace(/^From .*\n/, ''),
    });
  });
});

describe('hooks', () => {
  test('each sees every patch in turn, and may change the message but not the tree', () => {
    const both = twins().hook('applypatch-msg', 'echo "msg $1 $GIT_PREFIX"; echo Checked >>"$1"');
    both.hook('pre-applypatch', 'git diff --cached --name-only; echo x >>extra; git add extra');
    both
      .hook('post-applypatch', 'git log -1 --format=%s; echo y >>later; git add later; exit 1')
      .am('', 0, { input: series, cwd: 'dir' });
  });

  test.each(['applypatch-msg', 'pre-applypatch'])('a failing %s stops am', (name) => {
    twins().hook(name, 'exit 3').am('', 1, { input: series });
  });

  test('one that is not executable is pointed out once', () => {
    twins().write({ '.git/hooks/pre-applypatch': 'exit 1' }).am('', 0, { input: series });
  });
});

describe('signing', () => {
  // Git only needs the status line, and takes the output for the signature.
  const signer = '#!/bin/sh\ncat >/dev/null\nprintf "\\n[GNUPG:] SIG_CREATED \\n" >&2\necho "signed: $*"\n';
  const signing = () =>
    twins()
      .write({ '.git/sign': { executable: signer } })
      .git('config', 'gpg.program', '.git/sign');

  test('-S signs each commit with the given key', () => {
    signing().am('-SKEY', 0, { input: series });
  });

  test('commit.gpgSign signs unless --no-gpg-sign is given', () => {
    const both = signing().git('config', 'commit.gpgSign', 'true');
    both.am('', 0, { input: one });
    both.am('--no-gpg-sign', 0, { input: two });
  });

  test('a name in i18n.commitEncoding is signed as it is', () => {
    const input = mail('From: Zo\xeb "\\"Z\\"" Lee <zoe@example.org>\nSubject: s');
    signing().git('config', 'i18n.commitEncoding', 'ISO-8859-1').am('-S', 0, { input });
  });

  test('a signer that fails stops am', () => {
    twins().git('config', 'gpg.program', 'false').am('-S', 128, { input: one });
  });
});
