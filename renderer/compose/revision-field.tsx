import { useId, type ComponentProps, type ReactNode } from 'react';
import { TextField } from '../controls/fields';
import { useCall } from '../service/calls';

/** Takes any revision, and suggests the repository's branches. */
export function RevisionField({
  repositoryId,
  ...field
}: { repositoryId: string | null } & ComponentProps<typeof TextField>): ReactNode {
  const list = useId();
  const branches = useCall('listRepositories', {}).data?.find(({ id }) => id === repositoryId)?.branches;
  return (
    <TextField list={list} {...field}>
      <datalist id={list}>
        {branches?.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </TextField>
  );
}
