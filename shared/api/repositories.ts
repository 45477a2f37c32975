import * as z from 'zod';
import type { Problem } from '../problem';
import { call, id, ids, line, revision } from './call';

const repositorySettings = z.strictObject({
  branch: revision,
  /** The lists whose series go here. A list that no repository names goes to the first with none. */
  listIds: ids,
  signOff: z.boolean(),
  messageIdTrailer: z.boolean(),
  /** A URL with `%s` for the Message-ID, to add as a Link trailer. */
  linkTemplate: line.nullable(),
});
export type RepositorySettings = z.infer<typeof repositorySettings>;

export interface RepositoryEntry extends RepositorySettings {
  id: string;
  name: string;
  path: string;
  branches: string[];
  /** Why it cannot be used now, such as a folder that has moved. */
  problem: Problem | null;
}

export const repositoryCalls = {
  listRepositories: call({}).returns<RepositoryEntry[]>(),
  /** Targets the branch that is checked out. */
  addRepository: call({ path: line.min(1), listId: id.nullable() }).returns<RepositoryEntry>(),
  configureRepository: call({ repositoryId: id, settings: repositorySettings }).returns<void>(),
  removeRepository: call({ repositoryId: id }).returns<void>(),
  /** The rows on screen, whose verdicts are worked out first. */
  showingSeries: call({ seriesIds: ids }).returns<void>(),
};
