import { useEffect, useEffectEvent } from 'react';
import type { Bridge, ServiceEvent } from '../../shared/api';
import type { Problem } from '../../shared/problem';
import { createStore } from '../app/store';
import { createHttpBridge } from './http-bridge';

declare global {
  interface Window {
    applique?: Bridge;
  }
}

/** Why the service cannot be reached, or null while it can. */
export const disconnection = createStore<Problem | null>(null);

export const isNative = window.applique !== undefined;

export const bridge: Bridge = window.applique ?? createHttpBridge(disconnection.set);

export function useServiceEvents(listener: (event: ServiceEvent) => void): void {
  const hear = useEffectEvent(listener);
  useEffect(() => bridge.listen((event) => hear(event)), []);
}
