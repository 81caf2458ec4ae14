import type * as z from 'zod';
import { AuthError } from '../../contract/errors.ts';
import { BODY_MAX_BYTES } from '../../contract/limits.ts';

/** Reads the body, and stops as soon as it passes the limit. */
export async function readBytes(request: Request): Promise<Buffer> {
  if (Number(request.headers.get('Content-Length')) > BODY_MAX_BYTES) {
    throw new AuthError('body_too_large');
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
    size += chunk.length;
    if (size > BODY_MAX_BYTES) throw new AuthError('body_too_large');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The JSON body. No body at all counts as `{}`. */
export async function readJson(request: Request): Promise<unknown> {
  const bytes = await readBytes(request);
  if (bytes.length === 0) return {};
  if (!/^application\/json\s*(;|$)/i.test(request.headers.get('Content-Type') ?? '')) {
    throw new AuthError('unsupported_media_type');
  }
  try {
    // The decoder drops a byte-order mark, and refuses bytes that would change a password.
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch {
    throw new AuthError('invalid_input', { message: 'The body is not valid JSON in UTF-8.' });
  }
}

/** Parses input, or throws 400 with the first problem of each field. */
export function requireValid<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const fields: Record<string, string> = {};
  for (const { path, message } of result.error.issues) {
    if (path.length > 0) fields[String(path[0])] ??= message;
  }
  const [message = 'The body must be a JSON object.'] = Object.values(fields);
  throw new AuthError('invalid_input', { message, fields });
}
