import type { ReactNode } from 'react';
import type { TotpSetup } from '../../contract/replies.ts';
import { useAuth } from '../../react/index.ts';
import { ActionButton } from '../components/button.tsx';
import { ConfirmButton } from '../components/confirm-button.tsx';
import { Dialog } from '../components/dialog.tsx';
import { Notice } from '../components/notice.tsx';
import { Row, Section } from '../components/section.tsx';
import { useKept } from '../state/kept.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { useSensitive } from './reauthentication.tsx';
import { RecoveryCodeList } from './recovery-codes.tsx';
import { TotpForm } from './totp-setup.tsx';

export function TwoStepSection(): ReactNode {
  const auth = useAuth();
  const sensitive = useSensitive();
  const { data: factors, error, reload } = useLoaded(auth.listFactors);
  const [setup, setSetup] = useKept<TotpSetup>(`totp.${auth.user?.id}`);
  const [codes, setCodes] = useKept<string[]>(`codes.${auth.user?.id}`);

  /** Makes a change, shows any recovery codes that it yields, and reads the factors again. */
  async function change(work: () => Promise<unknown>): Promise<void> {
    const result = (await sensitive(work)) as { recoveryCodes?: string[] } | undefined;
    setSetup(undefined);
    setCodes(result?.recoveryCodes?.length ? result.recoveryCodes : undefined);
    await reload();
  }

  const hasTotp = factors?.methods.includes('totp');
  return (
    <Section title="Two-step verification" lead="Ask for a second proof at every sign-in.">
      <Notice>{error?.message}</Notice>
      {factors && (
        <Row
          icon="shield"
          title="Authenticator app"
          badge={hasTotp && 'On'}
          detail="Codes from an app on your phone."
        >
          {hasTotp ? (
            <ConfirmButton
              question="Turn off the authenticator app?"
              consequence="Its codes will no longer be asked for or accepted."
              action={() => change(auth.removeTotp)}
            >
              Turn off
            </ConfirmButton>
          ) : (
            <ActionButton
              look="primary"
              action={async () => setSetup(await sensitive(auth.startTotp))}
            >
              Set up
            </ActionButton>
          )}
        </Row>
      )}
      {factors && factors.methods.length > 0 && (
        <Row
          icon="list"
          title="Recovery codes"
          detail={`${factors.recoveryCodesLeft} left. Each works once.`}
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
