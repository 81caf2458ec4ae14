import { type ReactNode, useState } from 'react';
import { Link, Navigate } from 'react-router';
import { Card } from '../layout/card.tsx';
import { getSecondStep, useFlow } from './flow.ts';
import { withNext } from './next.ts';
import { SecondStep } from './second-step.tsx';

export function SecondStepPage(): ReactNode {
  const { next, follow } = useFlow();
  const [step] = useState(getSecondStep);
  const login = withNext('/login', next);
  if (!step) return <Navigate replace to={login} />;
  return (
    <Card
      icon="shield"
      title="One more step"
      lead="Your account has two-step verification."
      footer={<Link to={login}>Start again</Link>}
    >
      <SecondStep step={step} onDone={follow} />
    </Card>
  );
}
