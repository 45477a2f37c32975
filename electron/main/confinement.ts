// The window loads our own files from our own scheme, and can reach or become nothing else.
import { app, protocol, session, type IpcMainInvokeEvent, type WebContents } from 'electron';
import { rendererFile } from '../platform/renderer-files';

const SCHEME = 'applique';
export const WINDOW_URL = `${SCHEME}://window/`;

/** Must run before the app is ready. */
export function confineWindows(): void {
  const privileges = { standard: true, secure: true, codeCache: true };
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges }]);
  // The default holds the product's name, whose accent makes every request to our scheme fail.
  app.userAgentFallback = `Applique/${APPLIQUE_VERSION}`;
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

export function confineSession(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const file = url.startsWith(WINDOW_URL) ? await rendererFile(new URL(url).pathname) : null;
    return file ? new Response(file.body, { headers: file.headers }) : new Response(null, { status: 404 });
  });
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_, permission, answer) =>
    answer(permission === 'clipboard-sanitized-write'),
  );
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !/^(applique|devtools|data|blob):/.test(url) }),
  );
  // Chromium would otherwise download a dictionary.
  defaultSession.setSpellCheckerLanguages([]);
}

export function isFromWindow({ sender, senderFrame }: IpcMainInvokeEvent, contents: WebContents): boolean {
  return sender === contents && senderFrame?.parent === null && senderFrame.url.startsWith(WINDOW_URL);
}
