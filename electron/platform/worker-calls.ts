import { parentPort, Worker } from 'node:worker_threads';
import { problemOf, Refusal, type Problem } from '../../shared/problem';
import { fail, ok, type Result } from '../../shared/result';
import { bundlePath } from './locations';

/** An object's functions, as seen from another thread. */
export type Remote<Functions> = {
  [Name in keyof Functions]: Functions[Name] extends (...args: infer Args) => infer Output
    ? (...args: Args) => Promise<Awaited<Output>>
    : never;
};

export interface RunningWorker<Functions> {
  calls: Remote<Functions>;
  /** Waits for the calls under way, then ends the thread. */
  stop: () => Promise<void>;
}

interface Request {
  serial: number;
  name: string;
  args: unknown[];
}

interface Response {
  serial: number;
  result: Result<unknown, Problem>;
}

/** The worker's side: each file in `service/workers` ends by calling this. */
export function answerCalls<Functions extends Record<keyof Functions, (...args: never[]) => unknown>>(
  functions: Functions,
): void {
  async function answer({ serial, name, args }: Request): Promise<void> {
    const send = (result: Response['result']): void => parentPort?.postMessage({ serial, result });
    try {
      send(ok(await functions[name as keyof Functions](...(args as never[]))));
    } catch (error) {
      send(fail(problemOf(error)));
    }
  }
  parentPort?.on('message', (request: Request) => void answer(request));
}

/** Runs `service/workers/<name>.ts`. The thread starts with the first call, and again after a crash. */
export function startWorker<Functions>(name: string, workerData?: unknown): RunningWorker<Functions> {
  const waiting = new Map<number, (result: Response['result']) => void>();
  const underWay = new Set<Promise<unknown>>();
  let thread: Worker | null = null;
  let serial = 0;
  let stopped = false;

  function launch(): Worker {
    const worker = new Worker(bundlePath(`worker-${name}.cjs`), { workerData });
    let cause: unknown = new Error(`The ${name} thread ended.`);
    worker.on('message', (response: Response) => {
      waiting.get(response.serial)?.(response.result);
      waiting.delete(response.serial);
      // An idle thread must not keep a finished command alive.
      if (waiting.size === 0) worker.unref();
    });
    worker.on('error', (error) => (cause = error));
    worker.on('exit', () => {
      thread = null;
      for (const settle of waiting.values()) settle(fail(problemOf(cause)));
      waiting.clear();
    });
    return worker;
  }

  async function call(method: string, args: unknown[]): Promise<unknown> {
    if (stopped)
      throw new Refusal({ code: 'closing', message: 'Appliqué is closing.', next: 'Start it again.' });
    thread ??= launch();
    thread.postMessage({ serial: ++serial, name: method, args } satisfies Request);
    thread.ref();
    const answered = new Promise<Response['result']>((resolve) => waiting.set(serial, resolve));
    underWay.add(answered);
    const result = await answered;
    underWay.delete(answered);
    if (!result.ok) throw new Refusal(result.failure);
    return result.value;
  }

  return {
    calls: new Proxy({} as Remote<Functions>, {
      // Without the exception for `then`, awaiting this object would call into the thread.
      get: (_, method: string) =>
        method === 'then' ? undefined : (...args: unknown[]) => call(method, args),
    }),
    async stop() {
      stopped = true;
      await Promise.all(underWay);
      await thread?.terminate();
    },
  };
}
