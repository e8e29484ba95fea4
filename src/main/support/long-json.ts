// JSON that is too long to hold as one string. `JSON.parse` and `JSON.stringify` still do the work, on its members.

const LONGEST_PARSED_WHOLE = 1 << 16;
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('[]{}');

/** What `JSON.parse` gives for the text of these UTF-8 bytes. */
export function parseLongJson(bytes: Uint8Array, longestWhole = LONGEST_PARSED_WHOLE): unknown {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const isList = text[0] === OPEN_LIST && text.at(-1) === CLOSE_LIST;
  const isObject = text[0] === OPEN_OBJECT && text.at(-1) === CLOSE_OBJECT;
  if (text.length <= longestWhole || !(isList || isObject)) return JSON.parse(text.toString());
  const runs = runsOfMembers(text, longestWhole);
  const parts = runs.map(({ from, to, colon, isSingle }) => {
    if (!isSingle || to - from <= longestWhole) {
      const members = text.toString('utf8', from, to);
      if (runs.length > 1 && members.trim() === '') throw new SyntaxError('A member of the JSON text is missing.');
      return JSON.parse(isList ? `[${members}]` : `{${members}}`);
    }
    if (isList) return [parseLongJson(text.subarray(from, to), longestWhole)];
    const [key] = Object.keys(JSON.parse(`{${text.toString('utf8', from, colon)}:0}`));
    return { [key]: parseLongJson(text.subarray(colon + 1, to), longestWhole) };
  });
  return isList ? parts.flat() : Object.fromEntries(parts.flatMap(Object.entries));
}

interface Run {
  from: number;
  to: number;
  /** After the key of its last member. */
  colon: number;
  isSingle: boolean;
}

/** A list's or an object's members, in runs of at most `longest` bytes. A longer member is a run of its own. */
function runsOfMembers(text: Buffer, longest: number): Run[] {
  const runs: Run[] = [];
  const end = text.length - 1;
  let [from, colon, depth] = [1, 1, 0];
  const endMember = (to: number): void => {
    const last = runs.at(-1);
    if (last && to - last.from <= longest) Object.assign(last, { to, isSingle: false });
    else runs.push({ from, to, colon, isSingle: true });
    from = to + 1;
  };
  for (let at = 1; at < end; at++) {
    switch (text[at]) {
      case 0x22: // A quote, after which nothing counts until the next that has no backslash.
        for (at++; at < end && text[at] !== 0x22; at++) if (text[at] === 0x5c) at++;
        break;
      case 0x5b: // [
      case 0x7b: // {
        depth++;
        break;
      case 0x5d: // ]
      case 0x7d: // }
        depth--;
        break;
      case 0x3a: // :
        if (depth === 0) colon = at;
        break;
      case 0x2c: // ,
        if (depth === 0) endMember(at);
    }
  }
  endMember(end);
  return runs;
}

/** Joined, they are `JSON.stringify` of the object and a line's end. A field that is a list or an iterator is written item by item. */
export function* longJsonTexts(object: object): Generator<string> {
  const fields = Object.entries(object).filter(([, value]) => value !== undefined);
  yield '{';
  for (const [at, [key, value]] of fields.entries()) {
    yield `${at > 0 ? ',' : ''}${JSON.stringify(key)}:`;
    if (Array.isArray(value) || value instanceof Iterator) {
      let separator = '';
      yield '[';
      for (const item of value) {
        yield separator + JSON.stringify(item ?? null);
        separator = ',';
      }
      yield ']';
    } else {
      yield JSON.stringify(value);
    }
  }
  yield '}\n';
}
