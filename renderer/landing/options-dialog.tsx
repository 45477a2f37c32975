import { Plus, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { LandingOptions, LandingPreview } from '../../shared/api/landing';
import { Button, IconButton } from '../controls/button';
import { FormDialog } from '../controls/dialog';
import { FieldRow, SelectField, TextField } from '../controls/fields';
import { setLandingOptions, useLandingOptions } from './options';

type PathRules = NonNullable<LandingOptions['paths']>;

const WHITESPACE_ACTIONS: [NonNullable<LandingOptions['whitespace']>, string][] = [
  ['nowarn', 'Keep'],
  ['warn', 'Keep, and warn'],
  ['fix', 'Fix'],
  ['error', 'Refuse'],
];
/** Git must not take a name for an option, and allows no spaces in one. */
const REVISION_PATTERN = '[^\\-\\s]\\S*';

function asConfigured(label: string | undefined): ['', string] {
  return ['', label ? `${label} (as configured)` : 'As configured'];
}

function Switch({
  label,
  value,
  configured,
  onChange,
}: {
  label: string;
  value: boolean | undefined;
  configured: boolean | undefined;
  onChange: (value: boolean | undefined) => void;
}): ReactNode {
  return (
    <SelectField
      label={label}
      value={value === undefined ? '' : value ? 'on' : 'off'}
      options={[
        asConfigured(configured === undefined ? undefined : configured ? 'Yes' : 'No'),
        ['on', 'Yes'],
        ['off', 'No'],
      ]}
      onChange={(chosen) => onChange(chosen === '' ? undefined : chosen === 'on')}
    />
  );
}

function PathRuleFields({
  rules,
  onChange,
}: {
  rules: PathRules;
  onChange: (rules: PathRules) => void;
}): ReactNode {
  return (
    <>
      {rules.map((rule, index) => (
        <FieldRow key={index} columns="120px 1fr">
          <SelectField
            label={`Rule ${index + 1}`}
            value={rule.include ? 'include' : 'exclude'}
            options={[
              ['exclude', 'Exclude'],
              ['include', 'Include'],
            ]}
            onChange={(kind) => onChange(rules.with(index, { ...rule, include: kind === 'include' }))}
          />
          <TextField
            autoFocus={rule.pattern === ''}
            required
            label="Paths matching"
            placeholder="doc/*"
            value={rule.pattern}
            onChange={(pattern) => onChange(rules.with(index, { ...rule, pattern }))}
          >
            <IconButton
              label={`Remove rule ${index + 1}`}
              icon={X}
              onPress={() => onChange(rules.toSpliced(index, 1))}
            />
          </TextField>
        </FieldRow>
      ))}
      <div className="row">
        <Button icon={Plus} onPress={() => onChange([...rules, { include: false, pattern: '' }])}>
          Include or exclude paths
        </Button>
        {rules.length > 0 && <p className="field-hint">The first rule that matches a path decides.</p>}
      </div>
    </>
  );
}

interface Props {
  seriesId: string;
  target: string;
  suggestedBranch: string;
  /** Unknown until the series has been tried. */
  configured: LandingPreview['configured'] | undefined;
}

export function OptionsDialog({ seriesId, target, suggestedBranch, configured }: Props): ReactNode {
  const [options, setOptions] = useState(useLandingOptions(seriesId));
  const change = (part: LandingOptions): void => setOptions({ ...options, ...part });
  const { newBranch, base, threeWay, whitespace, ignoreWhitespace, directory, paths, sign } = options;
  const baseKind = base === undefined ? 'tip' : base === 'auto' ? 'auto' : 'given';
  return (
    <FormDialog
      title="Landing options"
      submitLabel="Use these options"
      onSubmit={() => setLandingOptions(seriesId, options)}
      aside={<Button onPress={() => setOptions({})}>Reset</Button>}
    >
      <FieldRow>
        <SelectField
          autoFocus
          label="Land on"
          value={newBranch === undefined ? 'target' : 'new'}
          options={[
            ['target', target],
            ['new', 'A new branch'],
          ]}
          onChange={(kind) =>
            change(
              kind === 'new' ? { newBranch: suggestedBranch } : { newBranch: undefined, base: undefined },
            )
          }
        />
        {newBranch !== undefined && (
          <TextField
            required
            pattern={REVISION_PATTERN}
            label="Branch name"
            value={newBranch}
            onChange={(name) => change({ newBranch: name })}
          />
        )}
      </FieldRow>
      {newBranch !== undefined && (
        <FieldRow>
          <SelectField
            label="Starting from"
            hint="Your checkout is left alone."
            value={baseKind}
            options={[
              ['tip', `The tip of ${target}`],
              ['auto', 'The base it was written on'],
              ['given', 'A commit that I name'],
            ]}
            onChange={(kind) => change({ base: { tip: undefined, auto: 'auto', given: '' }[kind] })}
          />
          {baseKind === 'given' && (
            <TextField
              required
              pattern={REVISION_PATTERN}
              label="Commit, tag or branch"
              value={base ?? ''}
              onChange={(name) => change({ base: name })}
            />
          )}
        </FieldRow>
      )}
      <FieldRow>
        <Switch
          label="Three-way merge"
          value={threeWay}
          configured={configured?.threeWay}
          onChange={(on) => change({ threeWay: on })}
        />
        <Switch
          label="Sign commits"
          value={sign}
          configured={configured?.sign}
          onChange={(on) => change({ sign: on })}
        />
      </FieldRow>
      <FieldRow>
        <SelectField
          label="Whitespace errors"
          value={whitespace ?? ''}
          options={[
            asConfigured(WHITESPACE_ACTIONS.find(([action]) => action === configured?.whitespace)?.[1]),
            ...WHITESPACE_ACTIONS,
          ]}
          onChange={(action) => change({ whitespace: action || undefined })}
        />
        <Switch
          label="Ignore whitespace in context"
          value={ignoreWhitespace}
          configured={configured?.ignoreWhitespace}
          onChange={(on) => change({ ignoreWhitespace: on })}
        />
      </FieldRow>
      <FieldRow>
        <TextField
          label="Directory"
          placeholder="To put before every path"
          value={directory ?? ''}
          onChange={(path) => change({ directory: path || undefined })}
        />
      </FieldRow>
      <PathRuleFields
        rules={paths ?? []}
        onChange={(rules) => change({ paths: rules.length > 0 ? rules : undefined })}
      />
    </FormDialog>
  );
}
