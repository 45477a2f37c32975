// Everything that the store holds and does. Each area keeps its tables and operations in its own file.
import { repositoryReads, repositoryTables, repositoryWrites } from './repositories';
import { savedViewReads, savedViewTables, savedViewWrites } from './saved-views';

const firstFormat = [
  repositoryTables,
  savedViewTables,
  // One line for each area.
];

/** The format version is the number of these that have run. Once released, one is never edited. */
export const migrations = [firstFormat.join('\n')];

/** An operation takes the connection first, and runs in a transaction of its own. */
export const reads = {
  ...repositoryReads,
  ...savedViewReads,
};

export const writes = {
  ...repositoryWrites,
  ...savedViewWrites,
};
