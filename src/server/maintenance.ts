/** The daily job. Everything stays correct without it: it only tidies, and rotates on time. */
import { openTotp, sealTotp } from './mfa/totp.ts';
import { DEFAULT_APP_ID, type Runtime } from './runtime.ts';
import { above } from './store/query.ts';
import type { Store } from './store/store.ts';
import { purgeUser } from './users/delete.ts';

const RESEALS_PER_RUN = 500;

/** Moves TOTP secrets from an older `AUTH_SECRET` to the newest. Returns how many are left. */
async function resealTotp({ vault }: Runtime, { users }: Store): Promise<number> {
  let left = 0;
  for (const totpSealedBy of vault.olderIds) {
    for (const { id, totpSecret } of await users.list(
      { totpSealedBy },
      { limit: RESEALS_PER_RUN },
    )) {
      const secret = openTotp(vault, id, totpSecret);
      if (secret) await users.update({ id, totpSecret }, { set: sealTotp(vault, id, secret) });
    }
    left += await users.count({ totpSealedBy });
  }
  return left;
}

export async function runMaintenance(runtime: Runtime): Promise<void> {
  const { store, keyring, trust } = runtime.pool(DEFAULT_APP_ID);
  await keyring.tidy();
  for (const { id } of await store.users.list({ deletedAt: above(0) })) {
    await purgeUser({ store, trust, now: runtime.now }, id);
  }
  const leftOnOlderSecrets = await resealTotp(runtime, store);
  await runtime.driver.sweep(runtime.now());
  runtime.log('info', 'maintenance.done', { leftOnOlderSecrets });
}
