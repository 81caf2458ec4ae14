/** Text files as editors and spreadsheets save them. */

/** The encoding that a file's first bytes show: UTF-16 by its mark or its zero bytes, else UTF-8. */
export function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}
