// The CodeMirror editor of one file's result.
import {
  defaultKeymap,
  history,
  historyKeymap,
  insertNewline,
  insertTab,
  isolateHistory,
} from '@codemirror/commands';
import { Compartment, EditorState, StateField, type Extension, type Range } from '@codemirror/state';
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';
import { findConflicts, type MarkedConflict } from '../../shared/conflict/markers';
import { languageOf } from '../diff/languages';
import { editorColours } from '../diff/syntax';

export interface Position {
  conflicts: MarkedConflict[];
  /** The one that holds the cursor, or else the next, or else the last. */
  current: MarkedConflict | null;
}

export interface EditorSetup {
  parent: HTMLElement;
  path: string;
  text: string;
  markerSize: number;
  onEdit: (text: string) => void;
  onMove: (position: Position) => void;
}

export interface Editor {
  /** Puts text in the place of the current conflict, and goes to the next. */
  settle: (text: string) => void;
  step: (by: 1 | -1) => void;
  replaceAll: (text: string) => void;
  destroy: () => void;
}

function shading({ doc }: EditorState, conflicts: MarkedConflict[]): Range<Decoration>[] {
  return conflicts.flatMap(({ from, middle, to }) => {
    const [first = 0, divide = 0, last = 0] = [from, middle, to - 1].map((at) => doc.lineAt(at).number);
    return Array.from({ length: last - first + 1 }, (_, index) => {
      const line = first + index;
      const part = [first, divide, last].includes(line) ? 'marker' : line < divide ? 'ours' : 'theirs';
      return Decoration.line({ class: `conflict-${part}` }).range(doc.line(line).from);
    });
  });
}

/** Nothing is indented, closed or converted for the user: what they type is what lands. */
const plainEditing: Extension = [
  // By default a lone CR would be read as a line end, and saved as LF.
  EditorState.lineSeparator.of('\n'),
  EditorState.tabSize.of(8),
  EditorView.clipboardInputFilter.of((text) => text.replaceAll('\r\n', '\n')),
  history(),
  keymap.of([
    { key: 'Enter', run: insertNewline },
    { key: 'Tab', run: insertTab },
    ...historyKeymap,
    ...defaultKeymap.filter(({ key = '' }) => !/^(Alt-Arrow(Up|Down)|Mod-Enter|Escape)$/.test(key)),
  ]),
  lineNumbers(),
  highlightSpecialChars(),
];

export function createEditor({ parent, path, text, markerSize, onEdit, onMove }: EditorSetup): Editor {
  const colours = new Compartment();
  const conflicts = StateField.define<MarkedConflict[]>({
    create: ({ doc }) => findConflicts(doc.toString(), markerSize),
    update: (known, { docChanged, newDoc }) =>
      docChanged ? findConflicts(newDoc.toString(), markerSize) : known,
  });

  function positionIn(state: EditorState): Position {
    const all = state.field(conflicts);
    return {
      conflicts: all,
      current: all.find(({ to }) => to > state.selection.main.head) ?? all.at(-1) ?? null,
    };
  }

  const view = new EditorView({
    parent,
    doc: text,
    extensions: [
      plainEditing,
      conflicts,
      colours.of([]),
      EditorView.decorations.compute([conflicts], (state) =>
        Decoration.set(shading(state, state.field(conflicts))),
      ),
      EditorView.contentAttributes.of({ 'aria-label': `Result for ${path}`, tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
        if (docChanged) onEdit(state.doc.toString());
        if (docChanged || selectionSet) onMove(positionIn(state));
      }),
    ],
  });

  function goTo(conflict: MarkedConflict | null | undefined): void {
    const anchor = conflict?.from ?? view.state.selection.main.head;
    view.dispatch({
      selection: { anchor },
      effects: EditorView.scrollIntoView(anchor, { y: 'start', yMargin: 60 }),
    });
    view.focus();
  }

  function replace(from: number, to: number, insert: string): void {
    view.dispatch({
      changes: { from, to, insert },
      selection: { anchor: from },
      annotations: isolateHistory.of('full'),
    });
    goTo(positionIn(view.state).current);
  }

  languageOf(path)?.().then(
    (parser) => view.dispatch({ effects: colours.reconfigure(editorColours(parser)) }),
    // The file is then edited uncoloured.
    () => undefined,
  );
  goTo(positionIn(view.state).current);

  return {
    settle(result) {
      const { current } = positionIn(view.state);
      if (current) replace(current.from, current.to, result);
    },
    step(by) {
      const { conflicts: all, current } = positionIn(view.state);
      if (current) goTo(all.at((all.indexOf(current) + by) % all.length));
    },
    replaceAll: (whole) => replace(0, view.state.doc.length, whole),
    destroy: () => view.destroy(),
  };
}
