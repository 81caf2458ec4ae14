import { parseSetCookie } from 'cookie';

let visitors = 0;

/** An HTTP client with a cookie jar and an address of its own. */
export function createBrowser(baseUrl, { after, cookies = new Map(), ...fixed } = {}) {
  visitors += 1;
  const { ip = `198.18.${visitors >> 8}.${visitors & 255}`, headers: always = {} } = fixed;

  async function send(method, path, body, headers = {}) {
    const absolute = /^(http|\/api\/|\/\.well-known)/.test(path);
    const response = await fetch(
      new URL(absolute ? path : `${fixed.base ?? '/api/auth'}${path}`, baseUrl),
      {
        method,
        redirect: 'manual',
        body: body?.constructor === Object ? JSON.stringify(body) : body,
        duplex: 'half',
        headers: {
          ...(body !== undefined && { 'Content-Type': 'application/json' }),
          ...(ip && { 'X-Forwarded-For': ip }),
          Cookie: [...cookies].map(([name, value]) => `${name}=${value}`).join('; '),
          ...always,
          ...headers,
        },
      },
    );
    const setCookies = response.headers.getSetCookie().map((line) => parseSetCookie(line));
    for (const { name, value } of setCookies) {
      if (value) cookies.set(name, value);
      else cookies.delete(name);
    }
    const text = await response.text();
    const json =
      /json/.test(response.headers.get('Content-Type')) && text ? JSON.parse(text) : undefined;
    const { status } = response;
    // `is` says in one string how it went: "202 code_sent", "401 invalid_code", "204".
    const is = [status, json?.error?.code ?? json?.status].filter(Boolean).join(' ');
    const reply = { is, status, body: json, text, headers: response.headers, setCookies };
    await after?.(method, new URL(response.url).pathname, reply);
    return reply;
  }

  return {
    ip,
    cookies,
    send,
    get: (path, headers) => send('GET', path, undefined, headers),
    post: (path, body, headers) => send('POST', path, body, headers),
    put: (path, body) => send('PUT', path, body),
    patch: (path, body) => send('PATCH', path, body),
    delete: (path, body) => send('DELETE', path, body),
    /** Another client with a copy of these cookies. */
    copy: (url = baseUrl) => createBrowser(url, { ...fixed, after, cookies: new Map(cookies) }),
  };
}

/** How many replies went each way. */
export function countResults(replies) {
  const counts = {};
  for (const { is } of replies) counts[is] = (counts[is] ?? 0) + 1;
  return counts;
}

export const times = (count, make) => Promise.all(Array.from({ length: count }, (_, i) => make(i)));
