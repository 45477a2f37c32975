import * as z from 'zod';
import { call, line, text } from './call';

/** The native menu's items that the window carries out. */
export type MenuCommand =
  | 'add-account'
  | 'open-mailbox'
  | 'open-link'
  | 'add-repository'
  | 'try-demo'
  | 'sync'
  | 'search'
  | 'palette'
  | 'apply'
  | 'undo-landing'
  | 'history'
  | 'compose'
  | 'keys';

export const desktopCalls = {
  /** Under `serve` there are no native dialogs, so the user types paths. */
  getHost: call({}).returns<{ version: string; native: boolean; startSources: string[] }>(),
  /** Empty if the user cancels. */
  choosePaths: call({ kind: z.enum(['mail-files', 'folder']) }).returns<string[]>(),
  /** Opens an http, https or mailto link outside the app. */
  openLink: call({ url: line }).returns<void>(),
  /** Builds the demo's repository and mailbox, and names a series there that applies. */
  startDemo: call({}).returns<{ listId: string; seriesId: string }>(),
  /** Takes the demo's mail and repository out of the store. Its folder stays. */
  removeDemo: call({}).returns<void>(),
  /** A browser's own storage belongs to one port, so under `serve` the page keeps its preferences here, as JSON. */
  getPageMemory: call({}).returns<string | null>(),
  savePageMemory: call({ json: text }).returns<void>(),
};
