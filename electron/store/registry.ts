// Everything that the store holds and does. Each area keeps its tables and operations in its own file.
import { accountReads, accountTables, accountWrites } from './accounts';
import { draftReads, draftTables, draftWrites } from './drafts';
import { imapFolderReads, imapFolderTables, imapFolderWrites } from './imap-folders';
import { inboxTables, inboxTablesOfFormat2 } from './inbox-tables';
import { mailReads, mailWrites } from './mails';
import { markWrites } from './marks';
import { placementReads, placementWrites } from './placements';
import { repositoryReads, repositoryTables, repositoryWrites } from './repositories';
import { REREAD_ALL_MAIL, rereadReads, rereadTables, rereadWrites } from './reread';
import { searchReads } from './search';
import { seriesReads } from './series';
import { verdictReads, verdictWrites } from './verdicts';
import { savedViewReads, savedViewTables, savedViewWrites } from './saved-views';

const firstFormat = [
  accountTables,
  draftTables,
  imapFolderTables,
  inboxTables,
  repositoryTables,
  savedViewTables,
];

/** The format version is the number of these that have run. Once released, one is never edited. */
export const migrations = [firstFormat.join('\n'), inboxTablesOfFormat2 + rereadTables + REREAD_ALL_MAIL];

/** An operation takes the connection first, and runs in a transaction of its own. */
export const reads = {
  ...accountReads,
  ...draftReads,
  ...imapFolderReads,
  ...repositoryReads,
  ...mailReads,
  ...placementReads,
  ...rereadReads,
  ...searchReads,
  ...seriesReads,
  ...verdictReads,
  ...savedViewReads,
};

export const writes = {
  ...accountWrites,
  ...draftWrites,
  ...imapFolderWrites,
  ...repositoryWrites,
  ...mailWrites,
  ...markWrites,
  ...placementWrites,
  ...rereadWrites,
  ...verdictWrites,
  ...savedViewWrites,
};
