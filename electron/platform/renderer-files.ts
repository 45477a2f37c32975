import fs from 'node:fs/promises';
import path from 'node:path';
import { bundlePath } from './locations';

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  // The editor of the conflict view writes its own style elements.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

export interface RendererFile {
  body: Buffer;
  headers: Record<string, string>;
}

/** The file of the built interface that a URL's path names, with the headers that confine it. */
export async function rendererFile(urlPath: string): Promise<RendererFile | null> {
  // The bundle is one flat folder, so a name with a separator in it is never ours.
  const name = urlPath === '/' ? 'index.html' : /^\/(\w[\w.-]*)$/.exec(urlPath)?.[1];
  const type = name && CONTENT_TYPES[path.extname(name)];
  const body = type ? await fs.readFile(bundlePath('renderer', name)).catch(() => null) : null;
  if (!type || !body) return null;
  return {
    body,
    headers: {
      'content-type': type,
      'content-security-policy': CONTENT_SECURITY_POLICY,
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'no-referrer',
      'cache-control': 'no-cache',
    },
  };
}
