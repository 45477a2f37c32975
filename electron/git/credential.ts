import { isRefusal } from '../../shared/problem';
import { fromBuffer, toBuffer } from '../platform/buffers';
import { runGit } from './run';

export interface CredentialQuery {
  protocol: string;
  /** With the port, if it is to be matched. */
  host: string;
  username: string;
}

const SILENT = { GIT_TERMINAL_PROMPT: '0', GIT_ASKPASS: '', GCM_INTERACTIVE: 'never' };

/** The password that git's credential helpers have. With `ask`, git may also prompt for it. */
export async function credentialPassword(query: CredentialQuery, ask: boolean): Promise<string | null> {
  const fields = Object.entries(query).map(([key, value]) => `${key}=${value}`);
  // A line end in a value would add a field, and so ask for another host's password.
  if (fields.some((field) => /[\0\r\n]/.test(field))) return null;
  try {
    const { stdout } = await runGit(['credential', 'fill'], {
      cwd: process.cwd(),
      env: ask ? {} : SILENT,
      input: fromBuffer(Buffer.from(`${fields.join('\n')}\n\n`)),
    });
    return /(?:^|\n)password=([^\n]+)/.exec(toBuffer(stdout).toString())?.[1] ?? null;
  } catch (error) {
    // Git fails when it has no answer; and mail can be read where there is no git at all.
    if (isRefusal(error)) return null;
    throw error;
  }
}
