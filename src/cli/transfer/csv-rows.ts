/** Streams the rows of a CSV as spreadsheets save it. */
import { pipeline, Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import { IMPORT_RECORD_MAX_CHARS } from '../../contract/limits.ts';
import { Failure } from '../failure.ts';
import { foldName, type Row } from './row.ts';

const DELIMITERS = [',', ';', '\t', '|'];
const IDENTIFIERS = ['email', 'emailaddress', 'primaryemailaddress', 'phone', 'username'];
/** Firebase's CSV has no header. These are its columns, by position. */
const FIREBASE = Object.assign(new Array<string>(28).fill(''), {
  0: 'localid',
  1: 'email',
  2: 'emailverified',
  3: 'passwordhash',
  4: 'salt',
  5: 'displayname',
  23: 'createdat',
  25: 'phonenumber',
  26: 'disabled',
});

interface Layout {
  delimiter: string;
  columns: string[];
  /** The line on which the data starts. */
  firstLine: number;
}

function splitLine(line: string, delimiter: string): string[] {
  try {
    return parseAll(line, { delimiter, relax_quotes: true, trim: true })[0] ?? [];
  } catch {
    return [];
  }
}

/** Looks for the header under any title, blank or `sep=` lines. The delimiter is the one that reveals it. */
function findLayout(start: string): Layout {
  for (const [index, line] of start.split('\n').slice(0, 50).entries()) {
    for (const delimiter of DELIMITERS) {
      const cells = splitLine(line, delimiter);
      const columns = cells.map(foldName);
      if (columns.some((name) => IDENTIFIERS.includes(name)))
        return { delimiter, columns, firstLine: index + 2 };
      if (cells.length >= 5 && /^(true|false)$/i.test(cells[2] ?? ''))
        return { delimiter, columns: FIREBASE, firstLine: index + 1 };
    }
  }
  throw new Failure(
    'No header was found. A CSV needs a row that names its columns, such as: email,password_hash,name',
  );
}

async function* skipLines(pieces: AsyncIterable<string>, count: number): AsyncGenerator<string> {
  let left = count;
  for await (const piece of pieces) {
    const lines = left > 0 ? piece.split('\n') : [piece];
    const skipped = Math.min(left, lines.length - 1);
    left -= skipped;
    if (left === 0) yield lines.slice(skipped).join('\n');
  }
}

export async function* readCsvRows(
  pieces: AsyncIterable<string>,
  start: string,
): AsyncGenerator<Row> {
  const { delimiter, columns, firstLine } = findLayout(start);
  const repeated = columns.find((name, at) => name && columns.indexOf(name) < at);
  if (repeated)
    throw new Failure(`Line ${firstLine - 1} has two columns named ${repeated}. Remove one.`);
  const options = {
    delimiter,
    relax_quotes: true,
    relax_column_count: true,
    ltrim: true,
    max_record_size: IMPORT_RECORD_MAX_CHARS,
  };
  const records: AsyncIterable<string[]> = pipeline(
    Readable.from(skipLines(pieces, firstLine - 1)),
    parse(options),
    () => {},
  );

  let next = firstLine;
  try {
    for await (const cells of records) {
      const line = next;
      const whole = cells.join('');
      next += whole.split('\n').length;
      const isHeaderAgain =
        cells.length === columns.length &&
        cells.every((cell, at) => foldName(cell) === columns[at]);
      if (!whole.trim() || isHeaderAgain) continue;
      const overflows =
        columns !== FIREBASE && cells.slice(columns.length).some((cell) => cell.trim());
      const fields = Object.fromEntries(columns.map((name, at) => [name, cells[at]]));
      yield {
        line,
        fields,
        problem: overflows
          ? `it has more cells than the header; quote a value that holds "${delimiter}"`
          : undefined,
      };
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // Its own message would quote the row, hash and all.
    yield {
      line: next,
      fields: {},
      problem: 'a quote opened here or just below is never closed, so the rest was not read',
    };
  }
}
