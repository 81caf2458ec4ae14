import type { Config } from '../../contract/replies.ts';

type Provider = NonNullable<Config['captcha']>['provider'];

/** The part of their browser APIs that hCaptcha and Turnstile share. */
export interface Widget {
  render(container: HTMLElement, options: Record<string, unknown>): string;
  remove(id: string): void;
}

const SCRIPTS: Record<Provider, string> = {
  hcaptcha: 'https://js.hcaptcha.com/1/api.js',
  turnstile: 'https://challenges.cloudflare.com/turnstile/v0/api.js',
};

let loading: Promise<Widget> | undefined;

/** Fetches the provider's script the first time that a captcha is needed. */
export function loadWidget(provider: Provider): Promise<Widget> {
  loading ??= new Promise((resolve, reject) => {
    Reflect.set(window, 'captchaLoaded', () => resolve(Reflect.get(window, provider)));
    const script = document.createElement('script');
    script.src = `${SCRIPTS[provider]}?render=explicit&onload=captchaLoaded`;
    script.onerror = () => {
      loading = undefined;
      reject(new Error('The captcha did not load'));
    };
    document.head.append(script);
  });
  return loading;
}
