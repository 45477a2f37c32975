import path from 'node:path';

/** Fixes everything outside a repository that can change what git, or we, make of an input. */
export function isolate(home) {
  for (const name of Object.keys(process.env)) {
    if (/^(GIT_|XDG_(CONFIG|DATA)_HOME$|EMAIL$|APPLIQUE_IMAP)/.test(name)) delete process.env[name];
  }
  Object.assign(process.env, {
    HOME: home,
    APPLIQUE_HOME: path.join(home, 'applique'),
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_AUTHOR_NAME: 'Ada Author',
    GIT_AUTHOR_EMAIL: 'ada@example.org',
    GIT_AUTHOR_DATE: '2026-01-05T10:00:00+01:00',
    GIT_COMMITTER_NAME: 'Mara Maintainer',
    GIT_COMMITTER_EMAIL: 'mara@example.org',
    GIT_COMMITTER_DATE: '2026-01-06T12:00:00+00:00',
    LC_ALL: 'C.UTF-8',
    TZ: 'UTC',
  });
}
