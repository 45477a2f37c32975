import { useEffect } from 'react';
import { createStore, useStore } from '../app/store';
import { languageOf } from './languages';
import type { Colouring } from './syntax';

type Language = NonNullable<ReturnType<typeof languageOf>>;

const loaded = createStore<ReadonlyMap<Language, Colouring>>(new Map());
const requested = new Set<Language>();

async function load(language: Language): Promise<void> {
  const [{ colouringWith }, parser] = await Promise.all([import('./syntax'), language()]);
  loaded.set(new Map(loaded.get()).set(language, colouringWith(parser)));
}

/** Undefined until the file's language has loaded, and for a language that we do not know. */
export function useColouring(path: string): Colouring | undefined {
  const language = languageOf(path);
  useEffect(() => {
    if (!language || requested.has(language)) return;
    requested.add(language);
    load(language).catch(() => requested.delete(language));
  }, [language]);
  const colourings = useStore(loaded);
  return language && colourings.get(language);
}
