import * as z from 'zod';
import { calls, type Api, type CallName, type Reply } from '../../shared/api';
import { problemOf, Refusal } from '../../shared/problem';
import { fail, ok } from '../../shared/result';
import { log, logFailure } from '../platform/log';
import { composeHandlers } from './compose/handlers';
import type { Context } from './context';
import { removeDemo, startDemo } from './demo/demo';
import { desktopHandlers, type Desktop } from './desktop';
import { inboxHandlers } from './inbox/handlers';
import { openDesk } from './landing/desk';
import { landingHandlers } from './landing/handlers';
import { pageMemoryHandlers } from './page-memory';
import { repositoryHandlers } from './repositories/handlers';
import { resolutionHandlers } from './resolution/handlers';
import { accountHandlers } from './sync/handlers';

/** Answers one call from a window. Neither name nor input is trusted, and it never rejects. */
export type Service = (name: unknown, input: unknown) => Promise<Reply>;

function isCallName(name: unknown): name is CallName {
  return typeof name === 'string' && Object.hasOwn(calls, name);
}

function badCall(message: string): Refusal {
  return new Refusal({ code: 'bad-call', message, next: 'Correct the value and try again.' });
}

/** Starts the background work too: syncing and verdicts run until the context closes. */
export function openService(context: Context, desktop: Desktop): Service {
  log(context.home, `Appliqué ${APPLIQUE_VERSION} on ${process.platform}, Node ${process.versions.node}`);
  const desk = openDesk(context);
  const api: Api = {
    ...inboxHandlers(context),
    ...accountHandlers(context),
    ...repositoryHandlers(context),
    ...landingHandlers(context, desk),
    ...resolutionHandlers(context, desk),
    ...composeHandlers(context, {
      getSeries: (input) => api.getSeries(input),
      previewLanding: (input) => api.previewLanding(input),
    }),
    ...desktopHandlers(desktop),
    ...pageMemoryHandlers(context.home),
    startDemo: () => startDemo(context.home, api),
    removeDemo: () => removeDemo(context, api),
  };

  return async (name, input) => {
    if (!isCallName(name)) return fail(badCall('There is no such call.').problem);
    try {
      const checked = calls[name].input.safeParse(input);
      if (!checked.success) throw badCall(z.prettifyError(checked.error));
      return ok(await (api[name] as (input: unknown) => Promise<unknown>)(checked.data));
    } catch (error) {
      logFailure(context.home, name, error);
      return fail(problemOf(error));
    }
  };
}
