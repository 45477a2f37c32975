import { useCall } from '../service/calls';

export function usePasswordHint(): string {
  return useCall('listAccounts', {}).data?.keychain
    ? 'Kept in your system’s keychain.'
    : 'There is no keychain here, so it is kept only until Appliqué quits.';
}
