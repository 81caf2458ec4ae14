import type { ReactNode } from 'react';
import type { TotpSetup } from '../../contract/replies.ts';
import { useAuth } from '../../react/index.ts';
import { ActionButton } from '../components/button.tsx';
import { ConfirmButton } from '../components/confirm-button.tsx';
import { Dialog } from '../components/dialog.tsx';
import { Notice } from '../components/notice.tsx';
import { Row, Section } from '../components/section.tsx';
import { useConfig } from '../state/config.tsx';
import { useKept } from '../state/kept.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { useSensitive } from './reauthentication.tsx';
import { RecoveryCodeList } from './recovery-codes.tsx';
import { TotpForm } from './totp-setup.tsx';

const FACTORS = [
  {
    id: 'totp',
    icon: 'shield',
    title: 'Authenticator app',
    detail: 'Codes from an app on your phone.',
  },
  { id: 'passkey', icon: 'key', title: 'Passkey', detail: 'Any of your passkeys.' },
  {
    id: 'sms',
    icon: 'phone',
    title: 'Phone codes',
    detail: 'Weaker than an app or a passkey: a number can be hijacked.',
  },
  {
    id: 'email',
    icon: 'mail',
    title: 'Email codes',
    detail: 'A password reset will then take another step, or a recovery code.',
  },
] as const;

export function TwoStepSection({ hasPasskey }: { hasPasskey: boolean }): ReactNode {
  const auth = useAuth();
  const { channels } = useConfig();
  const sensitive = useSensitive();
  const { data, error, reload } = useLoaded(auth.listFactors);
  const [setup, setSetup] = useKept<TotpSetup>(`totp.${auth.user?.id}`);
  const [codes, setCodes] = useKept<string[]>(`codes.${auth.user?.id}`);

  /** Makes a change, shows any recovery codes that it yields, and reads the factors again. */
  async function change(work: () => Promise<unknown>): Promise<void> {
    const result = (await sensitive(work)) as { recoveryCodes?: string[] } | undefined;
    setSetup(undefined);
    setCodes(result?.recoveryCodes?.length ? result.recoveryCodes : undefined);
    await reload();
  }

  const on = data?.methods ?? [];
  const possible = {
    totp: true,
    passkey: hasPasskey,
    sms: auth.user?.phone && channels.some((channel) => channel !== 'email'),
    email: auth.user?.email && channels.includes('email'),
  };

  function renderButtons({ id, title }: (typeof FACTORS)[number]): ReactNode {
    if (on.includes(id)) {
      return (
        <>
          {on[0] !== id && (
            <ActionButton action={() => change(() => auth.preferFactor(id))}>Prefer</ActionButton>
          )}
          <ConfirmButton
            question={`Turn off ${title.toLowerCase()}?`}
            consequence="It will no longer be asked for when you sign in."
            action={() => change(() => auth.removeFactor(id))}
          >
            Turn off
          </ConfirmButton>
        </>
      );
    }
    if (id !== 'totp')
      return <ActionButton action={() => change(() => auth.addFactor(id))}>Turn on</ActionButton>;
    return (
      <ActionButton look="primary" action={async () => setSetup(await sensitive(auth.startTotp))}>
        Set up
      </ActionButton>
    );
  }

  return (
    <Section title="Two-step verification" lead="Ask for a second proof at every sign-in.">
      <Notice>{error?.message}</Notice>
      {FACTORS.filter(({ id }) => data && (possible[id] || on.includes(id))).map((factor) => (
        <Row
          key={factor.id}
          {...factor}
          badge={
            on.includes(factor.id) && (on.length > 1 && on[0] === factor.id ? 'Preferred' : 'On')
          }
        >
          {renderButtons(factor)}
        </Row>
      ))}
      {on.length > 0 && (
        <Row
          icon="list"
          title="Recovery codes"
          detail={`${data?.recoveryCodesLeft} left. Each works once.`}
        >
          <ConfirmButton
            question="Replace your recovery codes?"
            consequence="The ones you have now will stop working."
            action={() => change(auth.replaceRecoveryCodes)}
          >
            Replace
          </ConfirmButton>
        </Row>
      )}
      {setup && (
        <Dialog title="Set up your authenticator app" onClose={() => setSetup(undefined)}>
          <TotpForm
            setup={setup}
            onConfirm={(code) => change(() => auth.confirmTotp({ code }))}
            onCancel={() => setSetup(undefined)}
          />
        </Dialog>
      )}
      {codes && (
        <Dialog title="Save your recovery codes" onClose={() => setCodes(undefined)}>
          <RecoveryCodeList codes={codes} onDone={() => setCodes(undefined)} />
        </Dialog>
      )}
    </Section>
  );
}
