/** These same pages serve a further application under `/apps/:appId`. */
export const PAGE_BASE: string =
  /^\/apps\/[a-z][a-z0-9-]+(?=\/|$)/.exec(location.pathname)?.[0] ?? '';
export const API_BASE = `/api${PAGE_BASE}`;
