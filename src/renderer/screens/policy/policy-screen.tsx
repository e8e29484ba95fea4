import { Button, Group, SegmentedControl, Stack, TextInput } from '@mantine/core';
import { type ComponentType, type ReactElement, useState } from 'react';
import { carryOver } from '../../../common/merge.ts';
import type { Policy } from '../../../engine/risk/policy/policy.ts';
import type { PolicyHistoryEntry } from '../../../main/workflows/runs/policy.ts';
import { useApiMutation, useApiQuery } from '../../api/hooks.ts';
import { CalibrationForm } from '../../calibration/settings-form.tsx';
import { Page } from '../../components/layout/page.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { ScrollRegion } from '../../components/layout/scroll-region.tsx';
import { Tag } from '../../components/layout/tag.tsx';
import { ChangedMeanwhile } from '../../components/states/changed-meanwhile.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { SimulationFields } from '../../runs/simulation-fields.tsx';
import { AlertFields } from './alert-fields.tsx';
import { BasisFields } from './basis-fields.tsx';
import { NewDefaultsButton, NewDefaultsNotice } from './new-defaults.tsx';
import { ReserveFields } from './reserve-fields.tsx';
import type { SectionProps } from './section.tsx';
import { ThresholdFields } from './threshold-fields.tsx';
import { Versions } from './versions.tsx';

const SECTIONS: { value: string; label: string; fields: ComponentType<SectionProps> }[] = [
  { value: 'thresholds', label: 'Thresholds', fields: ThresholdFields },
  { value: 'basis', label: 'Basis and what counts', fields: BasisFields },
  { value: 'alerts', label: 'Alerts', fields: AlertFields },
  { value: 'reserves', label: 'Reserves and currencies', fields: ReserveFields },
  { value: 'grid', label: 'Models and paths', fields: GridFields },
];

interface Draft {
  policy: Policy;
  basedOn: number;
}

/** An edit survives a look at another screen. */
let keptDraft: Draft | null = null;

export function PolicyScreen(): ReactElement {
  const history = useApiQuery('policy.history', {});
  const current = history.data?.at(0);
  return (
    <Page
      title="Policy"
      context={current && <Tag tone="info">Version {current.version} is in force</Tag>}
      actions={<NewDefaultsButton />}
    >
      <NewDefaultsNotice />
      <Loaded query={history}>{(versions) => <Editor versions={versions} />}</Loaded>
    </Page>
  );
}

function Editor({ versions }: { versions: PolicyHistoryEntry[] }): ReactElement {
  const [current] = versions;
  const [draft, setDraft] = useState(keptDraft);
  const [section, setSection] = useState(SECTIONS[0]);
  const keep = (next: Draft | null): void => {
    keptDraft = next;
    setDraft(next);
  };
  const policy = draft?.policy ?? current.policy;
  const isChanged = JSON.stringify(policy) !== JSON.stringify(current.policy);
  const change = (changes: Partial<Policy>): void =>
    keep({ policy: { ...policy, ...changes }, basedOn: isChanged && draft ? draft.basedOn : current.version });
  const later = versions.filter(({ version }) => version > (draft?.basedOn ?? current.version)).reverse();
  const rebase = (): void => {
    const base = versions.find(({ version }) => version === draft?.basedOn) ?? current;
    keep({ policy: carryOver(base.policy, policy, current.policy), basedOn: current.version });
  };
  const picker = (
    <SegmentedControl
      aria-label="Section"
      data={SECTIONS}
      value={section.value}
      onChange={(next) => setSection(SECTIONS.find(({ value }) => value === next) ?? section)}
    />
  );
  return (
    <Group align="stretch" gap={10} wrap="nowrap" flex={1} mih={420}>
      <Panel title="Settings" actions={picker} flush flex={1}>
        <ScrollRegion label={section.label}>
          <Stack gap="xs">
            <section.fields policy={policy} change={change} />
          </Stack>
        </ScrollRegion>
        <SaveBar
          draft={isChanged ? draft : null}
          nextVersion={current.version + 1}
          later={later}
          onRebase={rebase}
          onDone={() => keep(null)}
        />
      </Panel>
      <Versions versions={versions} onReuse={(older) => keep({ policy: older, basedOn: current.version })} />
    </Group>
  );
}

function GridFields({ policy, change }: SectionProps): ReactElement {
  return (
    <>
      <SimulationFields value={policy.simulation} onChange={(simulation) => change({ simulation })} />
      <CalibrationForm value={policy.calibration} onChange={(calibration) => change({ calibration })} />
    </>
  );
}

interface SaveBarProps {
  draft: Draft | null;
  nextVersion: number;
  /** The versions that were saved after the one that the draft began with. */
  later: PolicyHistoryEntry[];
  onRebase(): void;
  onDone(): void;
}

function SaveBar({ draft, nextVersion, later, onRebase, onDone }: SaveBarProps): ReactElement {
  const [note, setNote] = useState('');
  const save = useApiMutation('policy.save');
  const finish = (): void => {
    setNote('');
    save.reset();
    onDone();
  };
  const rebase = (): void => {
    save.reset();
    onRebase();
  };
  const changesSince = later.flatMap(({ version, changes }) =>
    changes.map(({ path, from, to }) => `Version ${version}, ${path}: ${from} → ${to}`),
  );
  return (
    <Stack gap={6} p={10} style={{ borderTop: '1px solid var(--line)' }}>
      {draft && later.length > 0 && !save.isPending && <ChangedMeanwhile lines={changesSince} onAccept={rebase} />}
      <ErrorNotice error={save.error} title="The policy was not saved" />
      <Group gap="xs" wrap="nowrap">
        {draft && <Tag tone="warning">Not saved</Tag>}
        <TextInput
          aria-label="Reason for the change"
          placeholder={draft ? 'Why it is changed' : 'A change makes a new version. Earlier runs keep theirs.'}
          flex={1}
          maxLength={2000}
          disabled={!draft}
          value={note}
          onChange={({ currentTarget }) => setNote(currentTarget.value)}
        />
        <Button variant="default" disabled={!draft} onClick={finish}>
          Undo the changes
        </Button>
        <Button
          disabled={!draft}
          loading={save.isPending}
          onClick={() => draft && save.mutate({ ...draft, note }, { onSuccess: finish })}
        >
          Save as version {nextVersion}
        </Button>
      </Group>
    </Stack>
  );
}
