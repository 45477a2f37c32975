import { useState, type ReactNode } from 'react';
import { FormDialog } from '../controls/dialog';
import { TextField } from '../controls/fields';
import { saveView } from './views';

/** Saves a search as a view, or with a `name` edits that view. */
export function ViewDialog(saved: { name?: string; query: string }): ReactNode {
  const [name, setName] = useState(saved.name ?? '');
  const [query, setQuery] = useState(saved.query);
  return (
    <FormDialog
      title={saved.name === undefined ? 'Save as a view' : 'Edit the view'}
      submitLabel="Save view"
      onSubmit={() => saveView(name.trim(), query, saved.name)}
    >
      <TextField autoFocus required pattern=".*\S.*" label="Name" value={name} onChange={setName} />
      <TextField required label="Search" value={query} onChange={setQuery} />
    </FormDialog>
  );
}
