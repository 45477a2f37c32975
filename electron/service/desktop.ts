import type { Api, InputOf } from '../../shared/api';
import { Refusal } from '../../shared/problem';

/** What only Electron can do. */
export interface NativeDesktop {
  choosePaths: (kind: InputOf<'choosePaths'>['kind']) => Promise<string[]>;
  openExternal: (url: string) => Promise<void>;
}

export interface Desktop {
  /** Null under `applique serve`. */
  native: NativeDesktop | null;
  /** Hands over, once, the sources that the program was started with. */
  takeStartSources: () => string[] | Promise<string[]>;
}

const LINK_SCHEMES = ['http:', 'https:', 'mailto:'];

function checkedLink(url: string): string {
  const scheme = /^[a-z]+:/i.exec(url)?.[0].toLowerCase() ?? '';
  if (LINK_SCHEMES.includes(scheme)) return new URL(url).href;
  throw new Refusal({
    code: 'link-refused',
    message: 'Only http, https and mailto links are opened.',
    next: 'If you trust this one, copy it and open it yourself.',
  });
}

export function desktopHandlers(desktop: Desktop): Pick<Api, 'getHost' | 'choosePaths' | 'openLink'> {
  function native(): NativeDesktop {
    if (desktop.native) return desktop.native;
    throw new Refusal({
      code: 'no-desktop',
      message: 'The desktop cannot be reached from a browser.',
      next: 'Type the path or address instead.',
    });
  }

  return {
    getHost: async () => ({
      version: APPLIQUE_VERSION,
      native: desktop.native !== null,
      startSources: await desktop.takeStartSources(),
    }),
    choosePaths: async ({ kind }) => native().choosePaths(kind),
    openLink: async ({ url }) => native().openExternal(checkedLink(url)),
  };
}
