import { useCall } from '../service/calls';

/** Whether any account or import is at work. */
export function useIsReadingMail(): boolean {
  const states = useCall('listSyncStates', {}).data ?? [];
  return states.some(({ phase }) => phase === 'connecting' || phase === 'fetching');
}
