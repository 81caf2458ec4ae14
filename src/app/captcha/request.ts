/** The captcha that a request is waiting for, if any. */
import { useSyncExternalStore } from 'react';

export interface CaptchaRequest {
  resolve(token: string): void;
  reject(reason: Error): void;
}

let current: CaptchaRequest | undefined;
const listeners = new Set<() => void>();

function show(request: CaptchaRequest | undefined): void {
  current = request;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function getCaptcha(): Promise<string> {
  return new Promise<string>((resolve, reject) => show({ resolve, reject })).finally(() =>
    show(undefined),
  );
}

export function useCaptchaRequest(): CaptchaRequest | undefined {
  return useSyncExternalStore(subscribe, () => current);
}
