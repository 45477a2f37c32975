// Everything that reading a series may have to tell the user. The codes are stable.
import type { Note } from '../api/inbox';

const change = (code: string, text: string): Note => ({ kind: 'change', code, text });
const warning = (code: string, text: string): Note => ({ kind: 'warning', code, text });

export const notes = {
  realAuthor: (source: string, list: string) =>
    change('real-author', `The author is taken from ${source}, since ${list} is the list's address.`),
  noAuthor: () =>
    warning('no-author', 'The mail does not give the address of its author. Ask for the patch again.'),
  fromArchive: () =>
    warning(
      'from-archive',
      'This mail is from an archive that writes " at " for "@". The author is put right, but check the message and the diff.',
    ),
  attached: () => change('attached', 'Author, subject and message are those of the attached patch file.'),
  cutAbove: () => change('cut-above', 'The text above the patch is left out of the commit message.'),
  shownCommit: () =>
    change('shown-commit', 'Author, date and message are those of the `git show` output in the mail.'),
  wrongCharset: () =>
    change(
      'wrong-charset',
      'The mail is not in the charset that it declares, so it is read as UTF-8 or Latin-1.',
    ),
  notUtf8: () =>
    warning(
      'not-utf8',
      'The commit message is not valid UTF-8, so it is read as Latin-1, as git does. Check its letters.',
    ),
  diffInMessage: () =>
    warning(
      'diff-in-message',
      'The commit message holds a diff, or a line that starts like one. It is kept as prose; git am would end the message there and apply it.',
    ),
  diffInRemarks: () =>
    warning(
      'diff-in-remarks',
      'There is a diff above the diffstat. It is applied with the rest, as git am would.',
    ),
  noDiff: () =>
    warning(
      'no-diff',
      'This mail holds no diff that can be read. If a mailer has mangled it, ask for the patch again.',
    ),
  unflowed: () =>
    change('unflowed', 'The flowed text was decoded first and then joined. git am would lose spaces in it.'),
  hiddenCharacters: (names: string[]) =>
    warning(
      'hidden-characters',
      `The diff holds invisible or bidirectional characters (${names.join(', ')}), so the code may not be what it seems.`,
    ),
  trailerAdded: (line: string) => change('trailer-added', `Added from a reply: ${line}`),
  trailerLeftOut: (line: string, reason: string) =>
    warning('trailer-left-out', `Left out, as ${reason}: ${line}`),
  messageEdited: () => change('message-edited', 'The commit message was edited by hand.'),
  reused: (numbers: number[], version: number) =>
    change(
      'reused-patches',
      `Only part of this revision was sent. It reuses ${numbers.length === 1 ? 'patch' : 'patches'} ${numbers.join(', ')} of v${version}.`,
    ),
  resentAlone: (subject: string, version: number, messageId: string) =>
    warning(
      'resent-alone',
      `Part of this series was sent again by itself, as v${version} of "${subject}" (${messageId}).`,
    ),
  inReply: () => warning('in-reply', 'This patch was sent in a reply, and may be only a suggestion.'),
  unthreaded: () =>
    warning('unthreaded', 'These mails do not form one thread. They are grouped by sender, count and time.'),
  differingCopies: (messageId: string) =>
    warning(
      'differing-copies',
      `Mails with different patches share the Message-ID ${messageId}. Check the one shown.`,
    ),
};
