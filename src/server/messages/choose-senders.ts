import type { Settings } from '../settings/settings.ts';
import { inboxSender } from './inbox.ts';
import type { Senders } from './sender.ts';
import { awsSms } from './senders/aws.ts';
import { fcm } from './senders/fcm.ts';
import { infobip } from './senders/infobip.ts';
import { resend } from './senders/resend.ts';
import { sendgrid } from './senders/sendgrid.ts';
import { smtp } from './senders/smtp.ts';
import { telegram } from './senders/telegram.ts';
import { twilioSms, twilioVoice, twilioWhatsapp } from './senders/twilio.ts';
import { vonage } from './senders/vonage.ts';

/** For each channel, the first sender that is set up. In local mode the inbox takes the rest. */
export function chooseSenders(settings: Settings): Senders {
  const inbox = settings.local ? inboxSender(settings.DATA_DIR) : undefined;
  return {
    email: smtp(settings) ?? resend(settings) ?? sendgrid(settings) ?? inbox,
    sms: twilioSms(settings) ?? vonage(settings) ?? infobip(settings) ?? awsSms(settings) ?? inbox,
    voice: twilioVoice(settings) ?? inbox,
    whatsapp: twilioWhatsapp(settings) ?? inbox,
    telegram: telegram(settings) ?? inbox,
    push: fcm(settings) ?? inbox,
  };
}
