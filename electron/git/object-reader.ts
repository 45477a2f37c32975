import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import type { Socket } from 'node:net';
import type { ByteString } from '../../shared/bytes';
import { fromBuffer } from '../platform/buffers';
import { GitFailure, startFailure, startGit, type GitPlace } from './run';

export type ObjectType = 'blob' | 'tree' | 'commit' | 'tag';

export interface GitObject {
  id: string;
  type: ObjectType;
  bytes: ByteString;
}

interface Waiter {
  resolve: (object: GitObject | null) => void;
  reject: (error: Error) => void;
}

const ARGS = ['cat-file', '--batch'];
const HEADER = /^([0-9a-f]{40,64}) (blob|tree|commit|tag) (\d+)$/;
/** The cache holds two generations of this many bytes. */
const GENERATION_SIZE = 32 * 1024 * 1024;

/** A running git holds its packs open, which on Windows keeps another from replacing them. */
const IDLE_MS = 10_000;

/** One `git cat-file` for any number of reads. Reads made in the same tick travel together. */
export class ObjectReader {
  #child: ChildProcessWithoutNullStreams | null = null;
  #idle: NodeJS.Timeout | undefined;
  #unsent = '';
  #waiters: Waiter[] = [];
  #answered = 0;
  #chunks: Buffer[] = [];
  #buffered = 0;
  /** How much must be buffered before it is worth parsing again. */
  #needed = 0;
  #young = new Map<string, GitObject>();
  #old = new Map<string, GitObject>();
  #youngSize = 0;

  constructor(private readonly place: GitPlace) {}

  /** Takes any name that git does: an id, `HEAD^{tree}`. Null if it names nothing, or several things. */
  read(name: string): Promise<GitObject | null> {
    const cached = this.#young.get(name) ?? this.#old.get(name);
    if (cached) return Promise.resolve(this.#remember(cached));
    if (/[\0\r\n]/.test(name)) return Promise.resolve(null);
    if (this.#unsent === '') process.nextTick(() => this.#send());
    this.#unsent += `${name}\n`;
    return new Promise((resolve, reject) => this.#waiters.push({ resolve, reject }));
  }

  /** Ends git now, unless a read is under way. It ends by itself when idle, and a later read starts it again. */
  close(): void {
    if (this.#waiters.length > 0) return;
    clearTimeout(this.#idle);
    this.#child?.stdin.end();
    this.#child = null;
  }

  #send(): void {
    if (this.#unsent === '') return;
    this.#child ??= this.#start();
    this.#keepAlive('ref');
    this.#child.stdin.write(this.#unsent);
    this.#unsent = '';
  }

  #start(): ChildProcessWithoutNullStreams {
    const child = startGit(ARGS, this.place);
    let stderr = '';
    child.stdout.on('data', (chunk: Buffer) => this.#receive(chunk));
    child.stderr.on('data', (chunk: Buffer) => (stderr = (stderr + fromBuffer(chunk)).slice(-2000)));
    child.on('error', (error) => this.#abandon(child, startFailure(error, this.place.cwd)));
    child.on('close', (code) =>
      this.#abandon(child, new GitFailure(ARGS, { code: code ?? 128, stdout: '', stderr })),
    );
    return child;
  }

  #abandon(child: ChildProcessWithoutNullStreams, error: Error): void {
    if (child !== this.#child) return;
    for (const waiter of this.#waiters.splice(0).slice(this.#answered)) waiter.reject(error);
    this.#child = null;
    this.#unsent = '';
    this.#chunks = [];
    this.#answered = this.#buffered = this.#needed = 0;
  }

  #keepAlive(method: 'ref' | 'unref'): void {
    if (!this.#child) return;
    this.#child[method]();
    for (const stream of this.#child.stdio) (stream as Socket | null)?.[method]();
  }

  #receive(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#buffered += chunk.length;
    if (this.#buffered < this.#needed) return;
    const data = this.#chunks.length === 1 ? chunk : Buffer.concat(this.#chunks);
    const rest = data.subarray(this.#parse(data));
    this.#chunks = rest.length > 0 ? [rest] : [];
    this.#buffered = rest.length;
    if (this.#answered < this.#waiters.length) return;
    this.#waiters = [];
    this.#answered = 0;
    this.#keepAlive('unref');
    clearTimeout(this.#idle);
    this.#idle = setTimeout(() => this.close(), IDLE_MS).unref();
  }

  /** Answers each read whose reply is whole, and returns how many bytes that used. */
  #parse(data: Buffer): number {
    let at = 0;
    this.#needed = 0;
    for (let newline; (newline = data.indexOf(0x0a, at)) >= 0;) {
      const [, id, type, size] = HEADER.exec(data.toString('latin1', at, newline)) ?? [];
      const end = id ? newline + Number(size) + 2 : newline + 1;
      if (end > data.length) {
        this.#needed = end - at;
        break;
      }
      const bytes = data.toString('latin1', newline + 1, end - 1);
      const object = id ? this.#remember({ id, type: type as ObjectType, bytes }) : null;
      this.#waiters[this.#answered++]?.resolve(object);
      at = end;
    }
    return at;
  }

  #remember(object: GitObject): GitObject {
    const known = this.#young.get(object.id);
    if (known) return known;
    if (this.#youngSize > GENERATION_SIZE) {
      this.#old = this.#young;
      this.#young = new Map();
      this.#youngSize = 0;
    }
    this.#young.set(object.id, object);
    // A parsed tree takes several times the room of its bytes.
    this.#youngSize += 200 + object.bytes.length * (object.type === 'tree' ? 4 : 1);
    return object;
  }
}
