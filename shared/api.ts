// The contract between the window and the service. The window imports only its types.
import { accountCalls, type SyncState } from './api/accounts';
import type { Handlers } from './api/call';
import { composeCalls } from './api/compose';
import { desktopCalls, type MenuCommand } from './api/desktop';
import { inboxCalls } from './api/inbox';
import { landingCalls } from './api/landing';
import { repositoryCalls } from './api/repositories';
import { resolutionCalls } from './api/resolution';
import type { ByteString } from './bytes';
import type { LandingProgress } from './landing-progress';
import type { Problem } from './problem';
import type { Result } from './result';

export const calls = {
  ...inboxCalls,
  ...accountCalls,
  ...repositoryCalls,
  ...landingCalls,
  ...resolutionCalls,
  ...composeCalls,
  ...desktopCalls,
};

export type Api = Handlers<typeof calls>;
export type CallName = keyof Api;
export type InputOf<Name extends CallName> = Parameters<Api[Name]>[0];
export type OutputOf<Name extends CallName> = Awaited<ReturnType<Api[Name]>>;

/** What the service tells the window unasked. */
export type ServiceEvent =
  /** Mail, states or choices changed. Null stands for "any series may have". */
  | { type: 'series-changed'; seriesIds: string[] | null }
  | { type: 'verdicts-changed'; seriesIds: string[] }
  /** A repository was added or changed, its branch moved, or a landing was made or undone. */
  | { type: 'repositories-changed' }
  | { type: 'accounts-changed' }
  | { type: 'drafts-changed' }
  | { type: 'sync-state'; state: SyncState }
  | { type: 'new-revision'; seriesId: string; subject: string; version: number }
  | ({ type: 'landing-progress'; seriesId: string } & LandingProgress)
  | { type: 'hook-output'; seriesId: string; bytes: ByteString }
  /** From the desktop: a menu item was chosen, or files were opened with the app. */
  | { type: 'menu'; command: MenuCommand }
  | { type: 'open-sources'; sources: string[] };

export type Reply = Result<unknown, Problem>;

/** How the window reaches the service: `window.applique` in Electron, HTTP under `applique serve`. */
export interface Bridge {
  call: (name: CallName, input: unknown) => Promise<Reply>;
  /** Returns the function that stops listening. */
  listen: (listener: (event: ServiceEvent) => void) => () => void;
  /** The path of a dropped file, or null where the browser keeps it secret. */
  pathOf: (file: unknown) => string | null;
}
