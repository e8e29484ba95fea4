import { type Command, Option } from 'commander';

/** The answers to what any table can leave open. Adding them twice to one command is harmless. */
export function addTableFlags(command: Command): Command {
  const options = [
    new Option('--sheet <name>', 'the sheet to read, where a workbook has several'),
    new Option('--encoding <name>', 'the code page of a text file, such as windows-1250 (default: detected)'),
    new Option('--decimal <mark>', 'the decimal mark, where the figures leave it open').choices(['point', 'comma']),
    new Option('--date-order <order>', 'the order in dates such as 03/04/2024').choices(['dmy', 'mdy', 'ymd']),
  ];
  for (const option of options) {
    if (!command.options.some(({ long }) => long === option.long))
      command.addOption(option.helpGroup('Reading files:'));
  }
  return command;
}
