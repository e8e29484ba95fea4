import { InputError, messageOf } from '../../../../engine/errors.ts';
import { readNamedFile } from '../../disk.ts';

/** `what` names the contents in a complaint: "a policy". */
export function readJsonObject(path: string, what: string): Record<string, unknown> {
  const text = new TextDecoder().decode(readNamedFile(path).bytes);
  try {
    const document = JSON.parse(text);
    if (typeof document === 'object' && document !== null && !Array.isArray(document)) return document;
    throw new Error('it holds no object');
  } catch (error) {
    throw new InputError(`${path} is not ${what} in JSON: ${messageOf(error)}.`);
  }
}
