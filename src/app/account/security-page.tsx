import type { ReactNode } from 'react';
import { useAuth } from '../../react/index.ts';
import { ConfirmButton } from '../components/confirm-button.tsx';
import { Row, Section } from '../components/section.tsx';
import { Heading } from '../layout/heading.tsx';
import { TwoStepSection } from './two-step-section.tsx';

export function SecurityPage(): ReactNode {
  const { logout } = useAuth();
  return (
    <>
      <Heading title="Security" lead="How you sign in, and what protects your account." />
      <TwoStepSection />
      <Section title="Sessions">
        <Row icon="screen" title="All devices" detail="End every session, this one too.">
          <ConfirmButton
            question="Sign out everywhere?"
            consequence="You will have to sign in again on every device."
            action={() => logout({ everywhere: true })}
          >
            Sign out everywhere
          </ConfirmButton>
        </Row>
      </Section>
    </>
  );
}
