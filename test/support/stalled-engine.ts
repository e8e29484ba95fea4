// Loaded into every process of the app. The first engine falls silent once it has handed over one priced cell of a
// run, so that the run stays half done however fast the machine is. The next engine works as usual.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const marker = join(process.env.PLUMBLINE_HOME, 'engine-has-stalled');
const send = process.send?.bind(process);

if (send && !existsSync(marker)) {
  process.send = (message) => {
    if (message.m === 'part' && 'group' in message.a[1]) {
      writeFileSync(marker, '');
      process.send = () => true;
    }
    return send(message);
  };
}
