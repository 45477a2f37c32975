// Calling functions in another thread. Both directions share one port, so all that a thread says arrives in order.
import { parentPort, Worker, type MessagePort } from 'node:worker_threads';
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

type Port = Worker | MessagePort;
type Callable<Functions> = Record<keyof Functions, (...args: never[]) => unknown>;

function answerOn<Functions extends Callable<Functions>>(port: Port, functions: Functions): void {
  async function answer({ serial, name, args }: Request): Promise<void> {
    const send = (result: Response['result']): void => port.postMessage({ serial, result });
    try {
      send(ok(await functions[name as keyof Functions](...(args as never[]))));
    } catch (error) {
      send(fail(problemOf(error)));
    }
  }
  port.on('message', (message: Request | Response) => 'name' in message && void answer(message));
}

/** The calls that went out on one port and have no answer yet. */
class Caller {
  readonly #waiting = new Map<number, (result: Response['result']) => void>();
  #serial = 0;

  constructor(private readonly port: Port) {
    port.on('message', (message: Request | Response) => {
      if ('name' in message) return;
      this.#waiting.get(message.serial)?.(message.result);
      this.#waiting.delete(message.serial);
    });
  }

  async call(name: string, args: unknown[]): Promise<unknown> {
    const serial = ++this.#serial;
    this.port.postMessage({ serial, name, args } satisfies Request);
    const result = await new Promise<Response['result']>((resolve) => this.#waiting.set(serial, resolve));
    if (!result.ok) throw new Refusal(result.failure);
    return result.value;
  }

  abandon(cause: unknown): void {
    for (const settle of this.#waiting.values()) settle(fail(problemOf(cause)));
    this.#waiting.clear();
  }
}

function remote<Functions>(call: Caller['call']): Remote<Functions> {
  return new Proxy({} as Remote<Functions>, {
    // Without the exception for `then`, awaiting this object would call into the thread.
    get: (_, name: string) => (name === 'then' ? undefined : (...args: unknown[]) => call(name, args)),
  });
}

function portToParent(): MessagePort {
  if (!parentPort) throw new Error('This code runs only in a worker thread.');
  return parentPort;
}

/** The worker's side: each file in `service/workers` ends by calling this. */
export function answerCalls<Functions extends Callable<Functions>>(functions: Functions): void {
  answerOn(portToParent(), functions);
}

/** The worker's side of what `startWorker` was `offered`. Once for each thread. */
export function parentCalls<Offered>(): Remote<Offered> {
  const caller = new Caller(portToParent());
  return remote((name, args) => caller.call(name, args));
}

/** Runs `service/workers/<name>.ts`. The thread starts with the first call, and again after a crash. */
export function startWorker<Functions>(
  name: string,
  workerData?: unknown,
  offered: object = {},
): RunningWorker<Functions> {
  const underWay = new Set<Promise<unknown>>();
  let running: { thread: Worker; caller: Caller } | null = null;
  let stopped = false;

  function launch(): { thread: Worker; caller: Caller } {
    const thread = new Worker(bundlePath(`worker-${name}.cjs`), { workerData });
    const caller = new Caller(thread);
    answerOn(thread, offered);
    let cause: unknown = new Error(`The ${name} thread ended.`);
    thread.on('error', (error) => (cause = error));
    thread.on('exit', () => {
      running = null;
      caller.abandon(cause);
    });
    return { thread, caller };
  }

  async function call(method: string, args: unknown[]): Promise<unknown> {
    if (stopped)
      throw new Refusal({ code: 'closing', message: 'Appliqué is closing.', next: 'Start it again.' });
    const { thread, caller } = (running ??= launch());
    const answered = caller.call(method, args);
    underWay.add(answered);
    thread.ref();
    try {
      return await answered;
    } finally {
      underWay.delete(answered);
      // An idle thread must not keep a finished command alive.
      if (underWay.size === 0) thread.unref();
    }
  }

  return {
    calls: remote(call),
    async stop() {
      stopped = true;
      await Promise.allSettled(underWay);
      await running?.thread.terminate();
    },
  };
}
