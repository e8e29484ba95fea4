import { z } from 'zod';
import { isoDateSchema } from '../../../engine/market/dates.ts';
import { studyDefinitionSchema } from '../../../engine/studies/definition.ts';
import { studyCatalogue } from '../../workflows/studies/catalogue.ts';
import { bookProducts, defineStudy, studyRequestSchema } from '../../workflows/studies/define.ts';
import { exportStudy, studyChoiceSchema, studyResults } from '../../workflows/studies/results.ts';
import { runStudy } from '../../workflows/studies/run.ts';
import { deleteStudy, findStudy, listStudies } from '../../workflows/studies/stored.ts';
import { dayView, listHistories, marketView, studyView, tradeView } from '../../workflows/studies/views.ts';
import { activity, command, query } from '../operation.ts';

const nothing = z.strictObject({});
const oneStudy = studyChoiceSchema.pick({ study: true });
const underlying = z.string().min(1);
/** Not read: it lets a page keep a costly answer until it knows that the answer has changed. */
const revision = z.string().optional();

export const studyOperations = {
  'studies.catalogue': query(nothing, studyCatalogue),
  'studies.bookProducts': query(z.strictObject({ book: z.string(), underlying }), (context, input) =>
    bookProducts(context, input.book, input.underlying),
  ),
  'studies.define': query(studyRequestSchema, defineStudy),
  'studies.run': activity('Study', studyDefinitionSchema, runStudy),
  'studies.resume': activity('Study', oneStudy, (context, { study }) =>
    runStudy(context, findStudy(context, study).definition),
  ),
  'studies.list': query(nothing, listStudies),
  'studies.results': query(studyChoiceSchema, studyResults),
  'studies.view': query(studyChoiceSchema.extend({ revision }), studyView),
  'studies.trade': query(studyChoiceSchema.extend({ revision }), tradeView),
  'studies.export': activity('Export', studyChoiceSchema.extend({ format: z.enum(['pdf', 'xlsx']) }), exportStudy),
  'studies.delete': command(oneStudy, (context, { study }) => deleteStudy(context, study)),
  'history.spans': query(nothing, listHistories),
  'history.market': query(
    studyChoiceSchema.pick({ from: true, to: true }).extend({ underlying, revision }),
    marketView,
  ),
  'history.day': query(z.strictObject({ underlying, date: isoDateSchema, study: z.string().optional() }), dayView),
};
