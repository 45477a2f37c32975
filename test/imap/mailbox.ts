// What the IMAP tests share: small mail to put on the server, and a look at what reached the store.
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { Context } from '../../electron/service/context';
import { inboxHandlers } from '../../electron/service/inbox/handlers';
import { startProxy } from '../support/cutting-proxy';
import { Dovecot } from '../support/dovecot';
import { scratchFolder } from '../support/scratch';

/** A series of one patch, whose subject is its name. */
export const patchMail = (name, padding = 0) => `From: Ada Author <ada@example.org>
Date: Mon, 5 Jan 2026 10:00:00 +0000
Message-ID: <${name}@example.org>
Subject: [PATCH] ${name}

${'Some words about the change.\n'.repeat(padding)}---
diff --git a/${name} b/${name}
--- a/${name}
+++ b/${name}
@@ -1 +1 @@
-old
+${name}
`;

export const numbered = (count, prefix = 'p') =>
  Array.from({ length: count }, (_, index) => `${prefix}${index + 1}`);
export const patchMails = (names, padding = 0) => names.map((name) => patchMail(name, padding));
export const refusal = (code) => ({ problem: { code } });

/** The server is there once the tests run. Its password is in the environment. */
export function useDovecot(options = {}) {
  const holder = { server: null };
  beforeAll(async () => {
    holder.server = await Dovecot.start(options);
    process.env.APPLIQUE_IMAP_PASSWORD = holder.server.password;
  });
  afterAll(() => holder.server.stop());
  return holder;
}

export async function useProxy(port) {
  const proxy = await startProxy(port);
  onTestFinished(proxy.stop);
  return proxy;
}

/** A store of the test's own. */
export function useStore(options = {}) {
  const context = new Context({ home: scratchFolder(), ...options });
  onTestFinished(() => context.close());
  const inbox = inboxHandlers(context);
  const rows = async () => (await inbox.listSeries({ listId: null, query: '', offset: 0, limit: 1000 })).rows;
  const names = (some) => some.map(({ subject }) => subject).sort();
  return {
    context,
    inbox,
    subjects: async () => names(await rows()),
    unread: async () => names((await rows()).filter(({ unreadCount }) => unreadCount > 0)),
    idOf: async (name) => (await rows()).find(({ subject }) => subject === name).id,
    mailCount: async () => (await inbox.getOverview({ listId: null })).mailCount,
  };
}
