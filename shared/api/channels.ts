export const CALL_CHANNEL = 'applique:call';
export const EVENT_CHANNEL = 'applique:event';
