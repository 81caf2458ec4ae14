import type { ReactNode } from 'react';
import type { AdminApp } from '../../contract/admin.ts';
import { ActionButton } from '../components/button.tsx';
import { ConfirmButton } from '../components/confirm-button.tsx';
import { Field, VERBATIM } from '../components/field.tsx';
import type { Values } from '../components/form.tsx';
import { FormButton } from '../components/form-button.tsx';
import { Notice } from '../components/notice.tsx';
import { Row, Section } from '../components/section.tsx';
import { splitList, useAdmin } from './use-admin.ts';

function AppFields({ app }: { app?: AdminApp }): ReactNode {
  const ownUrl = app?.url.endsWith(`/apps/${app.id}`) ? '' : app?.url;
  return (
    <>
      <Field name="name" label="Name" defaultValue={app?.name} required />
      <Field
        name="senderName"
        label="Sender name"
        hint="Optional. The name that its mail comes from."
        defaultValue={app?.senderName}
      />
      <Field
        name="url"
        label="Link URL"
        hint="Optional. Where its pages are, if not on this site."
        defaultValue={ownUrl}
        {...VERBATIM}
      />
      <Field
        name="origins"
        label="Allowed origins"
        hint="Optional. Other sites that may call it."
        defaultValue={app?.origins.join(', ')}
        {...VERBATIM}
      />
    </>
  );
}

function readFields(value: Values): object {
  return {
    name: value('name'),
    senderName: value('senderName'),
    url: value('url').trim() || null,
    origins: splitList(value('origins')),
  };
}

export function AppsPage(): ReactNode {
  const { data, error, change } = useAdmin<{ apps: AdminApp[] }>('/apps');
  return (
    <Section title="Applications" lead="Each has users, keys and an issuer of its own.">
      <Notice>{error?.message}</Notice>
      {data?.apps.map((app) => (
        <Row
          key={app.id}
          title={<a href={app.url}>{app.name}</a>}
          badge={app.suspended && 'Suspended'}
          detail={`Users: ${app.users} · ${app.issuer}`}
        >
          <FormButton
            label="Edit"
            title={`Edit ${app.name}`}
            submit="Save"
            onSubmit={(value) => change('PATCH', `/apps/${app.id}`, readFields(value))}
          >
            <AppFields app={app} />
          </FormButton>
          <ActionButton
            action={() => change('PATCH', `/apps/${app.id}`, { suspended: !app.suspended })}
          >
            {app.suspended ? 'Resume' : 'Suspend'}
          </ActionButton>
          {app.users === 0 && (
            <ConfirmButton
              question={`Delete ${app.name}?`}
              consequence="Its keys, webhooks and audit log go with it."
              action={() => change('DELETE', `/apps/${app.id}`)}
            >
              Delete
            </ConfirmButton>
          )}
        </Row>
      ))}
      <div className="actions">
        <FormButton
          label="Create an application"
          title="Create an application"
          submit="Create"
          onSubmit={(value) => change('POST', '/apps', { id: value('id'), ...readFields(value) })}
        >
          <Field
            name="id"
            label="Id"
            hint="Part of its URLs. It cannot be changed."
            required
            {...VERBATIM}
          />
          <AppFields />
        </FormButton>
      </div>
    </Section>
  );
}
