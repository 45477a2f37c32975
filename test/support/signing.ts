// Real keys for signing commits.
import { onTestFinished } from 'vitest';
import { findProgram, have, run } from './programs';
import { scratchFolder } from './scratch';

export const haveGpg = () => have('gpg', findProgram('gpg'));
export const haveSshKeygen = () => have('ssh-keygen', findProgram('ssh-keygen'));

/** The environment in which gpg has a key for the committer. Its agent ends with the test. */
export function gpgEnvironment() {
  const env = { GNUPGHOME: scratchFolder() };
  onTestFinished(() => void run('gpgconf', ['--kill', 'gpg-agent'], { env }));
  const user = `${process.env.GIT_COMMITTER_NAME} <${process.env.GIT_COMMITTER_EMAIL}>`;
  run('gpg', ['--batch', '--passphrase', '', '--quick-gen-key', user, 'ed25519', 'sign', 'never'], { env });
  return env;
}

/** Ed25519 signs the same bytes the same way each time, so commit ids can be compared. */
export function useSshKey(repository) {
  const key = `${scratchFolder()}/key`;
  run('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
  repository.git('config', 'gpg.format', 'ssh');
  repository.git('config', 'user.signingKey', key);
}
