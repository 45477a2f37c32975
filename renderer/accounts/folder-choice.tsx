import { useState, type ReactNode } from 'react';
import type { RemoteFolder } from '../../shared/api/accounts';
import { Checkbox, FieldGroup, TextField } from '../controls/fields';
import { Tag } from '../controls/notice';

const MANY_FOLDERS = 8;

interface Props {
  folders: RemoteFolder[];
  chosen: string[];
  onChange: (chosen: string[]) => void;
}

export function FolderChoice({ folders, chosen, onChange }: Props): ReactNode {
  const [filter, setFilter] = useState('');
  const shown = folders.filter(({ path }) => path.toLowerCase().includes(filter.toLowerCase()));
  return (
    <FieldGroup
      label="Folders to follow"
      hint="Choose at least one. Include Sent if your own posts do not come back from the list."
    >
      {folders.length > MANY_FOLDERS && (
        <TextField label="Find a folder" value={filter} onChange={setFilter} />
      )}
      <div className="checkbox-list">
        {shown.map(({ path, specialUse }, index) => (
          <div key={path} className="row">
            <Checkbox
              autoFocus={index === 0 && filter === ''}
              checked={chosen.includes(path)}
              onChange={(on) => onChange(on ? [...chosen, path] : chosen.filter((other) => other !== path))}
            >
              <span className="clip">{path}</span>
            </Checkbox>
            {specialUse && specialUse.slice(1).toLowerCase() !== path.toLowerCase() && (
              <Tag>{specialUse.slice(1)}</Tag>
            )}
          </div>
        ))}
        {shown.length === 0 && <p className="faint">No folder has that in its name.</p>}
      </div>
    </FieldGroup>
  );
}
