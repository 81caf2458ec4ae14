import type { ReactNode } from 'react';
import { Link, useLocation } from 'react-router';
import { Form, type Values } from '../components/form.tsx';
import { Card } from '../layout/card.tsx';

interface LinkCardProps {
  title: string;
  lead: string;
  submit: string;
  /** The page on which to ask for a new link. */
  start?: string;
  onSubmit(token: string, value: Values): Promise<void>;
  children?: ReactNode;
}

/** The page of a link in a message. It never submits by itself: mail scanners run scripts. */
export function LinkCard({
  title,
  lead,
  submit,
  start,
  onSubmit,
  children,
}: LinkCardProps): ReactNode {
  // What follows the token, such as a full stop picked up in copying, is not part of it.
  const token = /token=([\w-]+)/.exec(useLocation().hash)?.[1];
  const footer = start && <Link to={start}>Get a new link</Link>;
  if (!token) {
    const help = 'Open it straight from the message, or copy all of it.';
    return <Card icon="alert" title="This link is incomplete" lead={help} footer={footer} />;
  }
  return (
    <Card icon="mail" title={title} lead={lead} footer={footer}>
      <Form submit={submit} onSubmit={(value) => onSubmit(token, value)}>
        {children}
      </Form>
    </Card>
  );
}
