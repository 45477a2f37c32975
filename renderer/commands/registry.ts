// A command is available while some component on screen offers to carry it out.
import { useEffect, useEffectEvent } from 'react';
import { bridge } from '../service/bridge';
import { chordOf } from './keys';
import { commandIds, commands, type CommandId } from './table';

export const isMac = navigator.userAgent.includes('Macintosh');

/** The latest offer of each command wins. */
const offers = new Map<string, (() => void)[]>();

/** Offers the command while the component is mounted and `run` is a function. */
export function useCommand(id: CommandId, run: (() => void) | null | undefined | false): void {
  const available = Boolean(run);
  const runLatest = useEffectEvent(() => run && run());
  useEffect(() => {
    if (!available) return undefined;
    const offer = (): void => void runLatest();
    offers.set(id, [...(offers.get(id) ?? []), offer]);
    return () => void offers.set(id, offers.get(id)?.filter((other) => other !== offer) ?? []);
  }, [id, available]);
}

export function isAvailable(id: CommandId): boolean {
  return Boolean(offers.get(id)?.length);
}

export function runCommand(id: CommandId): void {
  offers.get(id)?.at(-1)?.();
}

export function isTyping(target: EventTarget | null): boolean {
  const fields = 'input:not([type=checkbox], [type=radio]), textarea, select, [contenteditable=true]';
  return target instanceof Element && target.matches(fields);
}

export function isOverlayOpen(): boolean {
  return document.querySelector('[role=dialog], [role=alertdialog], [role=menu]') !== null;
}

function belongsToTarget(chord: string, target: EventTarget | null): boolean {
  if (isTyping(target)) return chord !== 'Mod+k' && chord !== 'Mod+f';
  return chord === 'Space' && target instanceof Element && target.matches('button, input, summary');
}

function onKeyDown(event: KeyboardEvent): void {
  const chord = chordOf(event, isMac);
  if (!chord || event.isComposing || isOverlayOpen() || belongsToTarget(chord, event.target)) return;
  const id = commandIds.find((other) => commands[other].keys?.includes(chord) && isAvailable(other));
  if (!id) return;
  event.preventDefault();
  event.stopPropagation();
  if (!event.repeat || commands[id].repeats) runCommand(id);
}

export function listenForCommands(): void {
  window.addEventListener('keydown', onKeyDown, { capture: true });
  bridge.listen((event) => {
    if (event.type === 'menu' && !isOverlayOpen()) offers.get(event.command)?.at(-1)?.();
  });
}
