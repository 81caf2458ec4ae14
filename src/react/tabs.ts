/** Keeping tabs in step. Each part is skipped where the browser lacks it; the server allows for that. */

export interface Tabs {
  /** Tells the other tabs that the user has changed. */
  announce(): void;
  listen(onChange: () => void): () => void;
  /** Runs a refresh, unless another tab has finished one after the moment `since`. */
  refreshOnce(since: number, refresh: () => Promise<boolean>): Promise<boolean>;
}

export function createTabs(name: string): Tabs {
  let channel: BroadcastChannel | undefined;

  function refreshedAt(set?: number): number {
    try {
      if (set) localStorage.setItem(name, String(set));
      return Number(localStorage.getItem(name));
    } catch {
      return 0;
    }
  }

  return {
    announce: () => channel?.postMessage('changed'),
    listen(onChange) {
      const opened = 'BroadcastChannel' in globalThis ? new BroadcastChannel(name) : undefined;
      opened?.addEventListener('message', onChange);
      channel = opened;
      return () => {
        opened?.close();
        channel = undefined;
      };
    },
    async refreshOnce(since, refresh) {
      async function unlessDone(): Promise<boolean> {
        if (refreshedAt() > since && refreshedAt() <= Date.now()) return true;
        const refreshed = await refresh();
        if (refreshed) refreshedAt(Date.now());
        return refreshed;
      }
      return navigator.locks ? navigator.locks.request(name, unlessDone) : unlessDone();
    },
  };
}
