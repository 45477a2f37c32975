import { app, safeStorage } from 'electron';
import type { Keychain } from '../service/context';

/** On Linux without a secret service, Chromium encrypts with a key that is the same for everyone. */
export function hasRealKeychain(): boolean {
  if (process.platform !== 'linux') return safeStorage.isEncryptionAvailable();
  // An Electron too old to name its back end is not trusted.
  const backend = safeStorage.getSelectedStorageBackend?.() ?? 'unknown';
  const basic =
    ['basic_text', 'unknown'].includes(backend) ||
    app.commandLine.getSwitchValue('password-store') === 'basic';
  return !basic && safeStorage.isEncryptionAvailable();
}

export const systemKeychain: Keychain = {
  seal: (secret) => safeStorage.encryptString(secret).toString('base64'),
  unseal: (sealed) => safeStorage.decryptString(Buffer.from(sealed, 'base64')),
};
