import { ChevronDown, ChevronUp, RotateCcw } from 'lucide-react';
import { useEffect, useEffectEvent, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import type { ConflictedFile } from '../../shared/api/resolution';
import { picked, type Pick } from '../../shared/conflict/markers';
import { Button, IconButton } from '../controls/button';
import { Checkbox } from '../controls/fields';
import { createEditor, type Editor, type Position } from './editor';
import { AltKey, useAltKeys } from './shortcuts';
import { ChangedBy, Sides } from './sides';

const PICKS: [Pick, string][] = [
  ['ours', 'Take yours'],
  ['theirs', 'Take the patch'],
  ['both', 'Take both'],
];

interface Props {
  seriesId: string;
  path: string;
  editable: NonNullable<ConflictedFile['editable']>;
  /** Read once: from then on the editor holds the text. */
  startText: string;
  onEdit: (text: string) => void;
}

export function LinesPane({ seriesId, path, editable, startText, onEdit }: Props): ReactNode {
  const { marked, markerSize, form, conflicts } = editable;
  const host = useRef<HTMLDivElement>(null);
  const exit = useRef<HTMLParagraphElement>(null);
  const editor = useRef<Editor>(null);
  const [{ current }, setPosition] = useState<Position>({ conflicts: [], current: null });
  const [withBase, setWithBase] = useState(false);
  // The sides stay on screen after the last conflict is settled, to check the result against.
  const [number, setNumber] = useState(1);
  const conflict = conflicts[number - 1];

  const edited = useEffectEvent(onEdit);
  const start = useEffectEvent((parent: HTMLElement) =>
    createEditor({
      parent,
      path,
      text: startText,
      markerSize,
      onEdit: (text) => edited(text),
      onMove(position) {
        setPosition(position);
        if (position.current) setNumber(position.current.number);
      },
    }),
  );
  useEffect(() => {
    editor.current = host.current && start(host.current);
    return () => editor.current?.destroy();
  }, []);

  const take = (pick: Pick): void => void (current && editor.current?.settle(picked(current, pick)));
  const earlier = conflict?.earlier ?? null;
  const takeEarlier = earlier !== null && ((): void => editor.current?.settle(earlier));
  useAltKeys({
    Digit1: () => take('ours'),
    Digit2: () => take('theirs'),
    Digit3: () => take('both'),
    Digit4: takeEarlier,
    ArrowDown: () => editor.current?.step(1),
    ArrowUp: () => editor.current?.step(-1),
    KeyB: () => setWithBase(!withBase),
  });

  /** Tab types a tab in the editor, so Escape is the way out of it. */
  function leaveOnEscape(event: KeyboardEvent): void {
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    exit.current?.focus();
  }

  return (
    <>
      {conflict && (
        <div className="conflict-sides">
          <Sides key={number} path={path} conflict={conflict} withBase={withBase} />
          <ChangedBy seriesId={seriesId} path={path} conflict={conflict} />
        </div>
      )}
      <div className="conflict-tools row">
        <strong className="conflict-place">
          {current ? `Conflict ${number} of ${conflicts.length}` : 'Result'}
        </strong>
        <IconButton
          label="Previous conflict (Alt+↑)"
          icon={ChevronUp}
          isDisabled={!current}
          onPress={() => editor.current?.step(-1)}
        />
        <IconButton
          label="Next conflict (Alt+↓)"
          icon={ChevronDown}
          isDisabled={!current}
          onPress={() => editor.current?.step(1)}
        />
        {PICKS.map(([pick, label], index) => (
          <Button key={pick} isDisabled={!current} onPress={() => take(pick)}>
            {label} <AltKey name={String(index + 1)} />
          </Button>
        ))}
        {takeEarlier && (
          <Button isDisabled={!current} onPress={takeEarlier}>
            As before <AltKey name="4" />
          </Button>
        )}
        <span className="grow" />
        <Checkbox checked={withBase} onChange={setWithBase}>
          Show base <AltKey name="B" />
        </Checkbox>
        <IconButton
          label="Start this file again"
          icon={RotateCcw}
          onPress={() => editor.current?.replaceAll(marked)}
        />
      </div>
      <div className="conflict-editor" ref={host} onKeyDown={leaveOnEscape} />
      <p className="conflict-form caption" ref={exit} tabIndex={-1}>
        {form.encoding}, {form.lineEnds} line ends. Edit freely; Esc leaves the editor.
      </p>
    </>
  );
}
