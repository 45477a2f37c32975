import type { Command } from './command';

interface Listed {
  summary: string;
  load: () => Promise<{ command: Command }>;
}

export const commandList: Record<string, Listed> = {
  open: {
    summary: 'Open the window; this is what `applique` alone does',
    load: () => import('./commands/open'),
  },
  serve: {
    summary: 'Serve the same interface to a browser on this machine',
    load: () => import('./commands/serve'),
  },
  sync: { summary: 'Bring mail into the store', load: () => import('./commands/sync') },
  series: {
    summary: 'List the patch series in the store or in other mail',
    load: () => import('./commands/series'),
  },
  take: {
    summary: 'Apply the series that holds a message, whole or not at all',
    load: () => import('./commands/take'),
  },
  undo: { summary: 'Take the last landing back', load: () => import('./commands/undo') },
  draft: {
    summary: "Check a series of commits and save it in the mail server's Drafts",
    load: () => import('./commands/draft'),
  },
  am: { summary: 'Apply patches from a mailbox, as git am does', load: () => import('./commands/am') },
  apply: {
    summary: 'Apply a patch to files or the index, as git apply does',
    load: () => import('./commands/apply'),
  },
  'format-patch': {
    summary: 'Turn commits into patch mail, as git format-patch does',
    load: () => import('./commands/format-patch'),
  },
  mailinfo: {
    summary: 'Split one mail into author, message and patch, as git mailinfo does',
    load: () => import('./commands/mailinfo'),
  },
  mailsplit: {
    summary: 'Split a mailbox into numbered files, as git mailsplit does',
    load: () => import('./commands/mailsplit'),
  },
};
