import type { LandingOptions } from '../../shared/api/landing';
import { createStore, useStore } from '../app/store';

const NONE: LandingOptions = {};

/** They belong to one series, so that an option set for one never surprises at the next. */
const bySeries = createStore<ReadonlyMap<string, LandingOptions>>(new Map());

export function useLandingOptions(seriesId: string): LandingOptions {
  return useStore(bySeries).get(seriesId) ?? NONE;
}

export function setLandingOptions(seriesId: string, options: LandingOptions): void {
  // Electron's messages keep a key whose value is undefined, which JSON would drop.
  bySeries.set(new Map(bySeries.get()).set(seriesId, JSON.parse(JSON.stringify(options)) as LandingOptions));
}
