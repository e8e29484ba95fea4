import { Box, Group } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatFixed, formatMoney, NO_FIGURE } from '../../../common/format.ts';
import type { Headline, VerdictCounts } from '../../../engine/risk/assessment.ts';
import { headlineLines, reservePartsOf } from '../../../presentation/reserve-lines.ts';
import { formatAmounts } from '../../../presentation/risk-format.ts';
import { GLOSSARY, type GlossaryEntry, VERDICT_TONES, VERDICTS } from '../../../presentation/risk-glossary.ts';
import type { RunOverview } from '../../../presentation/run-views.ts';
import { Stat } from '../../components/layout/stat.tsx';
import { Term } from '../../components/layout/term.tsx';

const COUNTED = ['breach', 'review', 'unpriced', 'pass', 'unmarked'] as const;

export function Headlines({ overview }: { overview: RunOverview }): ReactElement {
  const { headline, header, changes, policy } = overview;
  const count = (verdict: keyof VerdictCounts): ReactElement => {
    const now = headline.verdicts[verdict];
    const detail = changes
      ? `was ${formatFixed(changes.headline.verdicts[verdict], 0)}`
      : `of ${formatFixed(header.tradeCount, 0)}`;
    return (
      <Stat key={verdict} {...VERDICTS[verdict]} tone={now > 0 ? VERDICT_TONES[verdict] : undefined} detail={detail}>
        {formatFixed(now, 0)}
      </Stat>
    );
  };
  const money = (
    name: 'difference' | 'range' | 'reserve',
    term: GlossaryEntry,
    note: string,
    aside?: ReactElement,
  ): ReactElement => (
    <Stat {...term} aside={aside} detail={changes ? `was ${formatAmounts(changes.headline[name])}` : note}>
      {headline[name].length === 0 && NO_FIGURE}
      {headline[name].map(({ amount, currency }) => (
        <Box key={currency} fz={headline[name].length > 1 ? 'sm' : undefined}>
          {formatMoney(amount, currency)}
        </Box>
      ))}
    </Stat>
  );
  const method = GLOSSARY[policy.prudence.method].label.toLowerCase();
  return (
    <Group gap={10} align="stretch" wrap="nowrap" flex="none">
      <Group grow gap={10} align="stretch" wrap="nowrap" flex={12} miw={400}>
        {COUNTED.filter((verdict) => verdict !== 'unmarked' || headline.verdicts.unmarked > 0).map(count)}
      </Group>
      <Group grow gap={10} align="stretch" wrap="nowrap" flex={10.5}>
        {money('difference', { ...GLOSSARY.difference, label: 'Marks less independent' }, 'above zero flatters')}
        {money('range', { ...GLOSSARY.range, label: 'Sum of ranges' }, 'not netted')}
      </Group>
      <Group grow align="stretch" flex={9} miw="fit-content">
        {money('reserve', GLOSSARY.reserve, `${method}, netted`, <ReserveLines headline={headline} />)}
      </Group>
    </Group>
  );
}

/** A column of figures for each currency, in the order of the reserve's. */
function ReserveLines({ headline }: { headline: Headline }): ReactElement {
  const lines = headlineLines(headline);
  return (
    <Box
      component="table"
      fz="xs"
      style={{ whiteSpace: 'nowrap', borderSpacing: 0 }}
      aria-label="The lines of the reserve"
    >
      <tbody>
        {reservePartsOf(headline).map((part) => (
          <tr key={part}>
            <Box component="th" scope="row" c="dimmed" fw={400} ta="left">
              <Term hint={GLOSSARY[part].hint}>{GLOSSARY[part].label}</Term>
            </Box>
            {lines.map((each) => (
              <Box component="td" key={each.currency} className="figure" pl={8}>
                {formatMoney(each[part], lines.length > 1 ? each.currency : null)}
              </Box>
            ))}
          </tr>
        ))}
      </tbody>
    </Box>
  );
}
