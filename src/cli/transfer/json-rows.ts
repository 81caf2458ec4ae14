/**
 * Streams the objects of a JSON list, of JSON lines, or of lists inside one object, each with its line.
 * It only finds where each starts and ends. `JSON.parse` does the rest.
 */
import { IMPORT_RECORD_MAX_CHARS } from '../../contract/limits.ts';
import { Failure } from '../failure.ts';
import type { Row } from './row.ts';

const WRAPPER =
  /^\s*\{\s*(?:"[^"]*"\s*:\s*(?:"[^"]*"|[\w.+-]+)\s*,\s*)*"(users?|accounts?|data|rows)"\s*:\s*\[/;

function toRow(json: string, line: number): Row {
  try {
    return { line, fields: JSON.parse(json) };
  } catch {
    return { line, fields: {}, problem: 'it is not valid JSON' };
  }
}

export async function* readJsonRows(
  pieces: AsyncIterable<string>,
  start: string,
): AsyncGenerator<Row> {
  // How deep in brackets a record lies.
  const level = WRAPPER.test(start) ? 2 : Number(/^\s*\[/.test(start));
  let [line, depth, inString, escaped, atLineStart] = [1, 0, false, false, true];
  let record: { line: number; earlier: string } | undefined;
  let strayLine = 0;

  for await (const piece of pieces) {
    let from = 0;
    for (let at = 0; at < piece.length; at++) {
      const character = piece[at];
      // In JSON lines, a "{" in the first column starts a record even if the last was cut short.
      if (record && level === 0 && atLineStart && character === '{') {
        yield toRow('', record.line);
        [record, depth] = [undefined, 0];
      }
      atLineStart = character === '\n';
      if (atLineStart) [line, inString, escaped] = [line + 1, false, false];
      else if (inString)
        [inString, escaped] = [escaped || character !== '"', !escaped && character === '\\'];
      else if (!record && depth === level && /[^\s,{\]]/.test(character ?? '')) {
        if (strayLine !== line) yield { line, fields: {}, problem: 'it is not a JSON object' };
        strayLine = line;
      } else if (character === '"') inString = true;
      else if (character === '{' || character === '[') {
        if (depth++ === level) [record, from] = [{ line, earlier: '' }, at];
      } else if (
        (character === '}' || character === ']') &&
        depth > 0 &&
        --depth === level &&
        record
      ) {
        yield toRow(record.earlier + piece.slice(from, at + 1), record.line);
        record = undefined;
      }
    }
    if (record) record.earlier += piece.slice(from);
    if (record && record.earlier.length > IMPORT_RECORD_MAX_CHARS) {
      throw new Failure(
        `The record at line ${record.line} does not end within ${IMPORT_RECORD_MAX_CHARS} characters.`,
      );
    }
  }
  if (depth > 0)
    yield { line: record?.line ?? line - 1, fields: {}, problem: 'the file is cut short here' };
}
