import assert from 'node:assert/strict';

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/**
 * Runs the cases by turns of `turn` rounds, so that the machine's moods fall on all alike. Returns
 * each one's median in milliseconds. A case may return its own time, or a check that is not timed.
 */
export async function interleave(cases, { rounds, warmUp = 0, turn = 1 }) {
  const times = Object.fromEntries(Object.keys(cases).map((name) => [name, []]));
  for (let first = 0; first < warmUp + rounds; first += turn) {
    for (const [name, run] of Object.entries(cases)) {
      for (let round = first; round < first + turn; round++) {
        const start = performance.now();
        const result = await run(round);
        const ms = typeof result === 'number' ? result : performance.now() - start;
        if (typeof result === 'function') await result();
        if (round >= warmUp) times[name].push(ms);
      }
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}

/** A check that a response is a 200 whose body holds `text`. */
export function expectOk(response, text) {
  return async () => {
    const body = await response.text();
    assert.ok(
      response.status === 200 && body.includes(text),
      `Unexpected answer: ${response.status} ${body}`,
    );
  };
}

export const ORIGIN = 'https://example.com';
export const PASSWORD = 'lantern orchard velvet';

export function post(path, body, headers) {
  const init = {
    method: 'POST',
    body: JSON.stringify(body),
    headers: { 'Content-Type': 'application/json', Origin: ORIGIN, ...headers },
  };
  return [ORIGIN + path, init];
}

export function cookiesOf(response) {
  return response.headers
    .getSetCookie()
    .map((line) => line.split(';')[0])
    .join('; ');
}
