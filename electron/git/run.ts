import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { Readable } from 'node:stream';
import type { ByteString } from '../../shared/bytes';
import { Refusal } from '../../shared/problem';
import { fromBuffer, toBuffer } from '../platform/buffers';
import { endProcessTree } from '../platform/process-tree';
import { errorCode } from '../platform/system-error';

export interface GitPlace {
  cwd: string;
  /** Added to our own environment; `undefined` removes a variable. */
  env?: Record<string, string | undefined>;
  /** Told of each process, for a caller whose children may outlive it. */
  onStart?: (pid: number) => void;
  /** Ends git and all that it has started. The call then fails with the signal's reason. */
  signal?: AbortSignal;
}

export interface GitRequest extends GitPlace {
  /** Chunks are made as git is ready for them. */
  input?: ByteString | AsyncIterable<Buffer>;
  /** Exit codes besides 0 that are an answer and not a failure. */
  accept?: readonly number[];
}

export interface GitOutput {
  code: number;
  stdout: ByteString;
  stderr: ByteString;
}

export class GitFailure extends Refusal {
  constructor(
    readonly args: readonly string[],
    readonly output: GitOutput,
  ) {
    const said = toBuffer(output.stderr).toString().trim() || `exit code ${output.code}`;
    super({
      code: 'git-failed',
      message: `git ${args.find((arg) => /^[a-z][a-z-]*$/.test(arg)) ?? ''} failed: ${said}`,
      next: 'Correct what git reports, then try again.',
    });
  }
}

/** Git refuses these beside `--literal-pathspecs`, and the user may have set them. */
const NO_PATHSPEC_MAGIC = { GIT_GLOB_PATHSPECS: undefined, GIT_ICASE_PATHSPECS: undefined };

/** Starts git for a caller that streams. The caller listens for `error`; see {@link startFailure}. */
export function startGit(
  args: readonly string[],
  { cwd, env, onStart, signal }: GitPlace,
): ChildProcessWithoutNullStreams {
  signal?.throwIfAborted();
  const own = args.includes('--literal-pathspecs') ? { ...env, ...NO_PATHSPEC_MAGIC } : env;
  const child = spawn('git', args, { cwd, env: own && { ...process.env, ...own }, windowsHide: true });
  const { pid } = child;
  if (pid !== undefined) onStart?.(pid);
  if (pid !== undefined && signal) {
    const end = (): void => endProcessTree(pid);
    signal.addEventListener('abort', end);
    child.on('exit', () => signal.removeEventListener('abort', end));
  }
  // If git stops reading early, its exit code tells why.
  child.stdin.on('error', () => undefined);
  return child;
}

export function startFailure(error: Error, cwd: string): Error {
  if (errorCode(error) !== 'ENOENT') return error;
  return new Refusal({
    code: 'git-missing',
    message: `Git could not be started in ${cwd}.`,
    next: 'Install git 2.38 or newer and put it on your PATH.',
  });
}

export function runGit(args: readonly string[], request: GitRequest): Promise<GitOutput> {
  return new Promise((resolve, reject) => {
    const child = startGit(args, request);
    const stdout: Buffer[] = [];
    const stderr: Buffer[] = [];
    child.stdout.on('data', (chunk: Buffer) => stdout.push(chunk));
    child.stderr.on('data', (chunk: Buffer) => stderr.push(chunk));
    child.on('error', (error) => reject(startFailure(error, request.cwd)));
    child.on('close', (code, signal) => {
      if (request.signal?.aborted) return reject(request.signal.reason as Error);
      if (signal) stderr.push(Buffer.from(`it was stopped by ${signal}\n`));
      const output = {
        code: code ?? 128,
        stdout: fromBuffer(Buffer.concat(stdout)),
        stderr: fromBuffer(Buffer.concat(stderr)),
      };
      if (output.code === 0 || request.accept?.includes(output.code)) resolve(output);
      else reject(new GitFailure(args, output));
    });
    const { input = '' } = request;
    if (typeof input === 'string') child.stdin.end(toBuffer(input));
    else
      Readable.from(input, { highWaterMark: 1 })
        .on('error', (error) => {
          child.stdin.destroy();
          reject(error);
        })
        .pipe(child.stdin);
  });
}
