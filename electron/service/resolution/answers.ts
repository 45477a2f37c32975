// Shows a file's conflict to the user, and turns their answer into changes to the tree.
import type { Answer, ConflictedFile, ConflictView } from '../../../shared/api/resolution';
import { splitLines, type ByteString } from '../../../shared/bytes';
import {
  formOf,
  fromEditable,
  fromEditableAnyhow,
  toEditable,
  type TextForm,
} from '../../../shared/conflict/editable';
import { leftoverMarker, withMarkers } from '../../../shared/conflict/markers';
import { recall, type Recalled } from '../../../shared/conflict/recall';
import { freeMarkerSize, isConflict, sideOf, type Region } from '../../../shared/conflict/regions';
import type { FilePatch } from '../../../shared/patch/types';
import type { Problem } from '../../../shared/problem';
import { fail, ok, type Result } from '../../../shared/result';
import { toText } from '../../../shared/utf8';
import { hasLinesToSettle, keyOf, type Choice, type Edits, type FileConflict } from './file-conflict';
import { changeInPatch } from './shown-changes';

const CONTEXT_LINES = 3;

function asText(bytes: readonly Region[]): {
  regions: Region[];
  form: TextForm;
  markerSize: number;
  marked: string;
} {
  const versions = [sideOf(bytes, 'ours'), sideOf(bytes, 'theirs')];
  const form = formOf(versions);
  const regions: Region[] = [];
  for (const region of bytes) {
    const last = regions.at(-1);
    if (isConflict(region)) {
      regions.push({
        ours: toEditable(region.ours, form),
        base: toEditable(region.base, form),
        theirs: toEditable(region.theirs, form),
      });
    } else if (typeof last === 'string') regions[regions.length - 1] = last + toEditable(region, form);
    else regions.push(toEditable(region, form));
  }
  const markerSize = freeMarkerSize(versions);
  return { regions, form, markerSize, marked: withMarkers(regions, markerSize) };
}

function viewsOf(regions: readonly Region[], recalled: readonly Recalled[]): ConflictView[] {
  const settled = (region: Region | undefined): string[] =>
    typeof region === 'string' ? splitLines(region) : [];
  const line = { ours: 1, theirs: 1 };
  return regions.flatMap((region, index) => {
    const start = { ...line };
    for (const side of ['ours', 'theirs'] as const) line[side] += splitLines(sideOf([region], side)).length;
    if (!isConflict(region)) return [];
    const before = settled(regions[index - 1]).slice(-CONTEXT_LINES);
    return {
      ...region,
      before: before.join(''),
      after: settled(regions[index + 1])
        .slice(0, CONTEXT_LINES)
        .join(''),
      lines: { ours: start.ours - before.length, theirs: start.theirs - before.length },
      earlier:
        recalled.find(({ ours, theirs }) => ours === region.ours && theirs === region.theirs)?.result ?? null,
    };
  });
}

function evidenceFor(file: FileConflict, patch: readonly FilePatch[]): ConflictedFile['evidence'] {
  if (file.evidence !== undefined || hasLinesToSettle(file)) return file.evidence ?? null;
  const change = changeInPatch(patch.find(({ oldPath, newPath }) => [oldPath, newPath].includes(file.path)));
  return change && { title: 'What the patch does to it', change };
}

export function present(
  file: FileConflict,
  patch: readonly FilePatch[],
  saved: Answer | undefined,
  recent: readonly Answer[],
): ConflictedFile {
  const path = toText(file.path);
  const choices = file.choices.map(({ side, label }) => ({ side, label }));
  const shown = {
    key: keyOf(file),
    path,
    summary: file.summary,
    choices,
    evidence: evidenceFor(file, patch),
    editable: null,
    saved: saved ?? null,
  };
  if (!file.result || !hasLinesToSettle(file)) return shown;
  const { regions, ...editable } = asText(file.result.regions);
  const recalled = recent.flatMap(({ path: other, edit }) =>
    other === path && edit && edit.text !== saved?.edit?.text
      ? recall(edit.marked, edit.text, edit.markerSize)
      : [],
  );
  return { ...shown, editable: { ...editable, conflicts: viewsOf(regions, recalled) } };
}

function contentOf(file: FileConflict, answer: Answer | undefined): Result<ByteString, Problem> {
  const regions = file.result?.regions ?? [];
  if (!hasLinesToSettle(file)) return ok(sideOf(regions, 'ours'));
  const { form, markerSize, marked } = asText(regions);
  const text = answer?.edit?.text ?? marked;
  const line = leftoverMarker(text, markerSize);
  if (line !== null) {
    return fail({
      code: 'leftover-marker',
      message: `Line ${line} of ${toText(file.path)} is still a conflict marker.`,
      next: 'Settle the conflict, or delete the line.',
    });
  }
  const bytes = fromEditable(text, form);
  if (bytes.ok) return bytes;
  return fail({
    code: 'foreign-character',
    message: `Line ${bytes.failure.line} of ${toText(file.path)} holds '${bytes.failure.character}', but the file is not in UTF-8.`,
    next: 'Take the character out, or resolve the conflict in your checkout.',
  });
}

function placed(file: FileConflict, choice: Choice | undefined, content: ByteString): Edits {
  const result = file.result && { mode: file.result.mode, content };
  if (!choice) return [[file.path, result]];
  return choice.edits.map(([path, edit]) => [path, edit === 'result' ? result : edit]);
}

/** Fails unless the answer settles the file. */
export function editsFor(file: FileConflict, answer: Answer | undefined): Result<Edits, Problem> {
  const choice = file.choices.find(({ side }) => side === answer?.choice);
  if (!choice && file.choices.length > 0)
    return fail({
      code: 'unsettled',
      message: `${toText(file.path)} is not settled.`,
      next: 'Choose what becomes of it.',
    });
  const content = contentOf(file, answer);
  return content.ok ? ok(placed(file, choice, content.value)) : content;
}

/** The answer as far as it goes, markers and all. Lines that have no name yet go under every name. */
export function editsSoFar(file: FileConflict, answer: Answer | undefined): Edits {
  const chosen = answer?.choice ?? (file.result ? 'both' : null);
  const choice = file.choices.find(({ side }) => side === chosen);
  if (!choice && file.choices.length > 0) return [];
  const { form, marked } = asText(file.result?.regions ?? []);
  return placed(file, choice, fromEditableAnyhow(answer?.edit?.text ?? marked, form));
}
