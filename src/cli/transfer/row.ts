/** One record of an import file, and the reading of its values. */

/** What is wrong with one row. The rest of the file carries on. */
export class RowError extends Error {}

export type Fields = Record<string, unknown>;

/** `problem` says why a record could not be read at all. */
export interface Row {
  line: number;
  fields: Fields;
  problem?: string;
}

/** `Password Hash`, `password_hash` and `passwordHash` are one name. */
export function foldName(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

export function foldFields(fields: object): Fields {
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [foldName(name), value]));
}

/** The first of these fields that has a value, as text. MongoDB's `{ $oid }` and the like are opened. */
export function text(fields: Fields, ...names: string[]): string | undefined {
  for (const name of names) {
    let value = fields[name];
    while (value && typeof value === 'object' && Object.keys(value)[0]?.startsWith('$'))
      value = Object.values(value)[0];
    if (value && typeof value === 'object') throw new RowError(`${name} is not text`);
    const trimmed = String(value ?? '').trim();
    // How SQL tools write an empty cell.
    if (trimmed && !/^(null|NULL|\\N)$/.test(trimmed)) return trimmed;
  }
  return undefined;
}

export function flag(fields: Fields, name: string): boolean | undefined {
  const value = text(fields, name);
  if (value === undefined) return undefined;
  if (/^(true|t|yes|y|1)$/i.test(value)) return true;
  if (/^(false|f|no|n|0)$/i.test(value)) return false;
  throw new RowError(`${name} is neither true nor false`);
}

/** An ISO date or a Unix time. Any other spelling is ambiguous, and gives `undefined`. */
export function moment(fields: Fields, ...names: string[]): number | undefined {
  const value = text(fields, ...names) ?? '';
  if (/^\d{9,13}$/.test(value)) return Number(value) * (value.length > 10 ? 1 : 1000);
  if (!/^\d{4}-\d\d-\d\d/.test(value)) return undefined;
  const isLocal = /:\d\d(\.\d+)?$/.test(value) && !/[+-]\d\d:\d\d$/.test(value);
  return Date.parse(isLocal ? `${value}Z` : value) || undefined;
}

/** A nested object, which in a CSV is JSON text. */
export function object(fields: Fields, name: string): Fields | undefined {
  const given = fields[name];
  try {
    const value: unknown =
      typeof given === 'string' ? JSON.parse(text(fields, name) ?? 'null') : given;
    return value && typeof value === 'object' && !Array.isArray(value)
      ? (value as Fields)
      : undefined;
  } catch {
    throw new RowError(`${name} is not valid JSON`);
  }
}
