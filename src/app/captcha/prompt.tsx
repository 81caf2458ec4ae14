import { type ReactNode, useEffect, useRef } from 'react';
import { AuthError } from '../../react/index.ts';
import { Button } from '../components/button.tsx';
import { useConfig } from '../state/config.tsx';
import { Cancelled } from '../state/use-action.ts';
import { useCaptchaRequest } from './request.ts';
import { loadWidget } from './widget.ts';

/** Not a modal `<dialog>`, which would cover and disable the puzzle that hCaptcha adds to the page. */
export function CaptchaPrompt(): ReactNode {
  const request = useCaptchaRequest();
  const { captcha } = useConfig();
  const slot = useRef<HTMLDivElement>(null);

  useEffect(() => {
    if (!request) return;
    const message =
      'The robot check did not load. Allow it in your content blocker, then try again.';
    const fail = (): void => request.reject(new AuthError('captcha_required', { message }));
    if (!captcha) return fail();
    let remove: (() => void) | undefined;
    slot.current?.focus();
    loadWidget(captcha.provider)
      .then((widget) => {
        if (!slot.current) return;
        const options = {
          sitekey: captcha.siteKey,
          callback: request.resolve,
          'error-callback': fail,
        };
        const id = widget.render(slot.current, options);
        remove = () => widget.remove(id);
      })
      .catch(fail);
    return () => remove?.();
  }, [request, captcha]);

  if (!request) return null;
  return (
    <div className="overlay">
      <div className="dialog" role="dialog" aria-labelledby="captcha-title">
        <h2 id="captcha-title">A quick check</h2>
        <div className="captcha" ref={slot} tabIndex={-1} />
        <Button onClick={() => request.reject(new Cancelled())}>Cancel</Button>
      </div>
    </div>
  );
}
