import { formatMoment } from '../../../../common/format.ts';
import { STANDING_LABELS, STATUS_LABELS, STEP_LABELS } from '../../../../presentation/sign-off-words.ts';
import { textColumn } from '../../../../presentation/tables/column.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import type { RunSignature, SignOffSummary } from '../../../signing/sign-off.ts';
import { renderTable } from '../output/terminal.ts';

type KeyRow = Pick<OperationOutput<'keys.list'>[number], 'name' | 'fingerprint' | 'roles' | 'isRevoked'>;

export function signOffText(signOff: SignOffSummary & { runId: string }): string {
  const { runId, status, supersededBy, signatures, register } = signOff;
  const owner = register?.isOwn ? "this workspace's" : "another workspace's";
  return [
    `Run ${runId}: ${STATUS_LABELS[status]}${supersededBy ? ` by run ${supersededBy}` : ''}`,
    ...signatures.flatMap(signatureLines),
    ...(register ? [`  Register ${register.fingerprint} (${owner})`] : []),
  ].join('\n');
}

function signatureLines({ step, name, at, fingerprint, standing, comment }: RunSignature): string[] {
  return [
    `  ${STEP_LABELS[step]} by ${name}, ${formatMoment(at)}${comment && `: ${comment.replace(/\s+/g, ' ')}`}`,
    `    key ${fingerprint}  ${STANDING_LABELS[standing]}`,
  ];
}

export function keyTable(keys: readonly KeyRow[]): string {
  return renderTable<KeyRow>(
    [
      textColumn('Name', ({ name }) => name),
      textColumn('Fingerprint', ({ fingerprint }) => fingerprint),
      {
        title: 'May',
        cell: ({ roles, isRevoked }) => roles.join(', ') || (isRevoked ? 'revoked' : 'not in the register'),
      },
    ],
    keys,
  );
}
