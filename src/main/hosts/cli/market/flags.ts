import { type Command, Option } from 'commander';
import { isOldWorkbookName, isTableFileName, OLD_WORKBOOK_ADVICE } from '../../../../common/market-files.ts';
import { CHOICES, type MarketInput, type MarketOptions, marketOptionsSchema } from '../../../import/market/options.ts';
import { flagOf } from '../../../import/table/question.ts';
import { readNamedFile, readNamedFiles } from '../../disk.ts';
import { dateFlag, numberFlag } from '../input/flag-values.ts';
import { addTableFlags } from '../input/table-flags.ts';
import { warn } from '../output/terminal.ts';

export type MarketFlags = MarketOptions & { curve?: string };

/** `import`'s flags, `--underlying` and `--date` among them. Those that the command already has are left as they are. */
export function addMarketFlags(command: Command): Command {
  const market = [
    new Option('--underlying <name>', 'the name to keep the data under (default: each that the files name)'),
    new Option('--date <date>', 'the quote date; of many days, the one to read').argParser(dateFlag),
    new Option('--spot <level>', "the underlying's level").argParser(numberFlag),
    new Option('--rate <decimal>', 'a flat, continuous zero rate').argParser(numberFlag).conflicts('curve'),
    new Option('--curve <file>', 'a file of zero, deposit or par rates'),
    new Option('--dividend-yield <decimal>', 'a flat, continuous dividend yield').argParser(numberFlag),
    new Option('--expiry <date>', 'the expiry of a file that names none').argParser(dateFlag),
    new Option('--symbol <name>', 'in a file of several underlyings, the one to read'),
    new Option('--index-of <underlying>', 'the data are of the volatility index of that underlying'),
    new Option('--synthetic', 'label the data as synthetic'),
  ].map((option) => option.helpGroup('Market data:'));
  const reading = [
    new Option('--columns <roles>', 'map the columns: ROLE,ROLE,... in order, or COLUMN=ROLE,...').argParser(
      columnsFlag,
    ),
    new Option('--sheet <name>', 'the sheet to read; repeat it to read several together').argParser(sheetFlag),
    new Option('--call-word <word>', 'of two unknown words for the option type, the one for a call'),
    new Option('--curve-name <name>', 'in a file of several curves, the one to read'),
    new Option('--mapping <name>', 'read the files with a saved mapping'),
    new Option('--save-mapping <name>', 'save the columns and answers of this import as a mapping'),
    ...Object.entries(CHOICES).map(([name, { about, values }]) =>
      new Option(`${flagOf(name)} <choice>`, about).choices(Object.keys(values)),
    ),
  ].map((option) => option.helpGroup('Reading files:'));
  for (const option of [...market, ...reading]) {
    if (!command.options.some(({ long }) => long === option.long)) command.addOption(option);
  }
  return addTableFlags(command);
}

function columnsFlag(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',')];
}

function sheetFlag(name: string, earlier?: string | string[]): string | string[] {
  return earlier === undefined ? name : [earlier, name].flat();
}

function isWanted(name: string): boolean {
  if (isOldWorkbookName(name)) warn(`warning: ${name} is passed over. ${OLD_WORKBOOK_ADVICE}`);
  return isTableFileName(name);
}

/** Reads the files, folders included. `flags` may hold other commands' flags too. */
export function marketInputOf(paths: readonly string[], flags: MarketFlags): MarketInput {
  return {
    files: readNamedFiles(paths, isWanted),
    curve: flags.curve === undefined ? undefined : readNamedFile(flags.curve),
    options: marketOptionsOf(flags),
  };
}

export function marketOptionsOf(flags: MarketFlags): MarketOptions {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => Object.hasOwn(marketOptionsSchema.shape, name)));
}
