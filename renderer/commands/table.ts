// Every command of the window. Keys, the palette, the help sheet and the native menu all go through here.

export const SECTIONS = [
  'Moving around',
  'Series',
  'Reading',
  'Landing',
  'Writing',
  'Mail and repositories',
] as const;

export interface Command {
  title: string;
  section: (typeof SECTIONS)[number];
  /** As `KeyboardEvent.key` names them. `Mod` is Command on a Mac and Ctrl elsewhere. */
  keys?: string[];
  /** Whether holding the key down repeats it. */
  repeats?: boolean;
  /** Other words that find it in the palette. */
  also?: string;
}

const [moving, series, reading, landing, writing, mail] = SECTIONS;

const table = {
  'next-series': { title: 'Next series', section: moving, keys: ['j'], repeats: true },
  'previous-series': { title: 'Previous series', section: moving, keys: ['k'], repeats: true },
  'focus-list': { title: 'Back to the list', section: moving, keys: ['Escape'] },
  'focus-series': { title: 'Into the open series', section: moving, keys: ['l'] },
  search: { title: 'Search', section: moving, keys: ['/'] },
  'go-to': { title: 'Go to a view or list…', section: moving, keys: ['g'] },
  palette: { title: 'Command palette', section: moving, keys: ['Mod+k'] },
  keys: { title: 'Keyboard shortcuts', section: moving, keys: ['?'] },
  'save-view': { title: 'Save this search as a view…', section: moving },
  'edit-view': { title: 'Edit this view…', section: moving, also: 'rename saved search' },

  mark: { title: 'Mark or unmark', section: series, keys: ['x'], also: 'select tag' },
  'mark-all': { title: 'Mark all in the list', section: series, keys: ['*'] },
  'set-state': { title: 'Set state…', section: series, keys: ['s'] },
  archive: { title: 'Archive', section: series, keys: ['e'] },
  'take-back': { title: 'Take back a change of state', section: series, keys: ['Mod+z'], also: 'undo' },
  'mark-read': { title: 'Mark as read', section: series, keys: ['i'] },
  'mark-unread': { title: 'Mark as unread', section: series, keys: ['u'] },
  'older-revision': { title: 'Older revision', section: series, keys: ['<'] },
  'newer-revision': { title: 'Newer revision', section: series, keys: ['>'] },
  'latest-revision': { title: 'Latest revision', section: series },
  'compare-revisions': {
    title: 'Compare revisions…',
    section: series,
    keys: ['d'],
    also: 'range-diff interdiff versions',
  },
  'link-revision': { title: 'Link to another revision…', section: series },
  'unlink-revision': { title: 'Unlink from the other revisions', section: series },

  'page-down': { title: 'Page down', section: reading, keys: ['Space'], repeats: true },
  'page-up': { title: 'Page up', section: reading, keys: ['Shift+Space'], repeats: true },
  'next-patch': { title: 'Next patch', section: reading, keys: ['n'], repeats: true },
  'previous-patch': { title: 'Previous patch', section: reading, keys: ['p'], repeats: true },
  'next-file': { title: 'Next file', section: reading, keys: [']'], repeats: true },
  'previous-file': { title: 'Previous file', section: reading, keys: ['['], repeats: true },
  'next-reply': { title: 'Next reply', section: reading, keys: ['.'], repeats: true },
  'previous-reply': { title: 'Previous reply', section: reading, keys: [','], repeats: true },
  'next-new-reply': { title: 'Next new reply', section: reading, keys: [';'], repeats: true, also: 'unread' },
  'find-file': { title: 'Go to a patch or file…', section: reading, keys: ['f'] },
  find: { title: 'Find in this series', section: reading, keys: ['Mod+f'] },
  'whole-file': { title: 'Whole file, or changes only', section: reading, keys: ['w'] },
  'side-by-side': { title: 'Side by side, or unified', section: reading, keys: ['v'], also: 'split diff' },
  'replies-in-diff': {
    title: 'Replies in the diff, or below',
    section: reading,
    keys: ['V'],
    also: 'hide inline comments',
  },
  'reading-only': { title: 'Hide or show the lists', section: reading, keys: ['z'] },
  'raw-mail': { title: 'Show the original mail', section: reading, also: 'raw source headers' },

  apply: { title: 'Apply series', section: landing, keys: ['Mod+Enter'], also: 'git am take land' },
  'cancel-landing': { title: 'Cancel the landing or base search', section: landing, keys: ['Mod+.'] },
  'undo-landing': { title: 'Undo the landing', section: landing, keys: ['U'] },
  resolve: { title: 'Resolve conflicts…', section: landing, keys: ['C'] },
  'landing-options': { title: 'Landing options…', section: landing, keys: ['o'] },
  'skip-patch': {
    title: 'Leave out or include this patch',
    section: landing,
    keys: ['-'],
    also: 'skip drop',
  },
  'edit-message': { title: 'Edit this commit message…', section: landing, keys: ['m'] },
  'find-base': { title: 'Try on its own base, on a new branch', section: landing, keys: ['b'] },
  'merge-landing': { title: 'Merge the landed branch', section: landing },
  history: { title: 'History of landings', section: landing, keys: ['h'] },

  reply: { title: 'Reply to all', section: writing, keys: ['r'] },
  comment: { title: 'Comment on a line', section: writing, keys: ['c'] },
  'reviewed-by': { title: 'Give Reviewed-by', section: writing, keys: ['R'] },
  'acked-by': { title: 'Give Acked-by', section: writing, keys: ['A'] },
  'tested-by': { title: 'Give Tested-by', section: writing, keys: ['T'] },
  thank: { title: 'Say thanks for the landed series', section: writing, keys: ['t'] },
  'ask-rebase': { title: 'Ask for a rebase', section: writing },
  compose: { title: 'Compose a series…', section: writing, keys: ['N'] },
  send: { title: 'Send…', section: writing, keys: ['y'] },
  'save-draft': { title: 'Save to Drafts…', section: writing, keys: ['S'] },
  'export-draft': { title: 'Export as mbox or files…', section: writing },
  'new-revision': { title: 'New revision', section: writing },
  'discard-draft': { title: 'Discard this draft…', section: writing },

  sync: { title: 'Sync now', section: mail, keys: ['G'], also: 'fetch refresh' },
  'open-mailbox': { title: 'Open mailbox…', section: mail, also: 'import mbox maildir file' },
  'open-link': { title: 'Open a link to a thread…', section: mail, also: 'lore public-inbox url' },
  'add-account': { title: 'Add account…', section: mail, also: 'imap' },
  'give-password': { title: 'Enter the account’s password…', section: mail },
  'edit-account': { title: 'Account settings…', section: mail },
  'add-repository': { title: 'Add repository…', section: mail },
  'repository-settings': {
    title: 'Repository settings…',
    section: mail,
    also: 'signoff signed-off-by preferences',
  },
  'target-branch': { title: 'Change the target branch…', section: mail },
  'set-aside': { title: 'Show mail that was set aside', section: mail },
  'try-demo': { title: 'Try the demo', section: mail },
  'remove-demo': { title: 'Remove the demo', section: mail },
} satisfies Record<string, Command>;

export type CommandId = keyof typeof table;

export const commands: Record<CommandId, Command> = table;

export const commandIds = Object.keys(table) as CommandId[];
