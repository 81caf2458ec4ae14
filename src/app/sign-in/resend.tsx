import { type ReactNode, useEffect, useState } from 'react';
import { RESEND_GAP_MS } from '../../contract/limits.ts';
import type { CodeSent } from '../../contract/replies.ts';
import { useAuth } from '../../react/index.ts';
import { ActionButton } from '../components/button.tsx';
import { useConfig } from '../state/config.tsx';
import { useKept } from '../state/kept.ts';

function useSecondsUntil(moment: number): number {
  const [, tick] = useState(0);
  const seconds = Math.max(0, Math.ceil((moment - Date.now()) / 1000));
  const counting = seconds > 0;
  useEffect(() => {
    const timer = counting ? setInterval(() => tick(Date.now()), 500) : undefined;
    return () => clearInterval(timer);
  }, [counting]);
  return seconds;
}

/** What to do when a code does not arrive. In local mode it also points to the inbox. */
export function Resend({ sent }: { sent: CodeSent & { sentAt: number } }): ReactNode {
  const { resend } = useAuth();
  const { local } = useConfig();
  const [resentAt, setResentAt] = useKept<number>(`resent.${sent.challenge}`);
  const seconds = useSecondsUntil((resentAt ?? sent.sentAt) + RESEND_GAP_MS);

  async function again(): Promise<void> {
    await resend({ challenge: sent.challenge });
    setResentAt(Date.now());
  }

  return (
    <>
      <p className="hint centred">
        <span role="status">{resentAt ? 'Sent again. ' : 'Nothing yet? '}</span>
        {seconds > 0 ? (
          `You can resend in ${seconds} s.`
        ) : (
          <ActionButton look="link" action={again}>
            Resend the code
          </ActionButton>
        )}
      </p>
      {local && (
        <p className="local-note">
          Running locally: your code is in the{' '}
          <a href="/dev/inbox" target="_blank" rel="noopener">
            inbox
          </a>
          .
        </p>
      )}
    </>
  );
}
